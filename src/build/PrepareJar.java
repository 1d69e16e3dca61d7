import dev.lok.cli.Manual;
import dev.lok.json.JsonText;
import dev.lok.toml.TomlText;
import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassFileVersion;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeTransform;
import java.lang.constant.ClassDesc;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/// Does to the jar, once, what each start of lok would otherwise pay for.
final class PrepareJar {
  private PrepareJar() {}

  public static void main(String[] arguments) throws IOException {
    try (FileSystem jar = FileSystems.newFileSystem(Path.of(arguments[0]))) {
      for (Path file : files(jar.getPath("picocli"), ".class")) {
        FileTime time = Files.getLastModifiedTime(file); // The build stays reproducible.
        Files.setLastModifiedTime(Files.write(file, withStackMaps(file)), time);
      }
      for (Map.Entry<String, String> page : Manual.helpPages().entrySet()) {
        Path file = jar.getPath("dev/lok", page.getKey());
        Files.createDirectories(file.getParent());
        FileTime time = Files.getLastModifiedTime(jar.getPath("dev/lok/cli/help.toml"));
        Files.setLastModifiedTime(Files.writeString(file, page.getValue()), time);
        Files.setLastModifiedTime(file.getParent(), time);
      }
      // JSON is read in a tenth of the time; see TomlText.data.
      Path own = jar.getPath("dev/lok");
      for (Path table : files(own, ".toml")) {
        if (!table.startsWith(own.resolve("workflows"))) {
          String json = JsonText.compact(TomlText.data(own.relativize(table).toString()));
          Files.setLastModifiedTime(
              Files.writeString(jar.getPath(table + ".json"), json),
              Files.getLastModifiedTime(table));
        }
      }
    }
  }

  /// picocli comes in the format of Java 5, and the JVM's start-up cache takes no such class.
  private static byte[] withStackMaps(Path file) throws IOException {
    var format =
        ClassFile.of(
            ClassFile.StackMapsOption.GENERATE_STACK_MAPS,
            ClassFile.ClassHierarchyResolverOption.of(
                ClassHierarchyResolver.ofResourceParsing(type -> open(type, file.getFileSystem()))
                    .orElse(ClassHierarchyResolver.defaultResolver())));
    ClassTransform version =
        (out, part) ->
            out.with(
                part instanceof ClassFileVersion
                    ? ClassFileVersion.of(ClassFile.JAVA_8_VERSION, 0)
                    : part);
    return format.transformClass(
        format.parse(file),
        version.andThen(ClassTransform.transformingMethodBodies(CodeTransform.ACCEPT_ALL)));
  }

  private static InputStream open(ClassDesc type, FileSystem jar) {
    try {
      return Files.newInputStream(
          jar.getPath(type.descriptorString().replaceAll("^L|;$", "") + ".class"));
    } catch (IOException e) {
      return null; // It is the JDK's.
    }
  }

  private static List<Path> files(Path folder, String suffix) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(file -> file.toString().endsWith(suffix)).sorted().toList();
    }
  }
}
