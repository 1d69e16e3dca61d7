import dev.lok.cli.Manual;
import dev.lok.files.Resources;
import dev.lok.json.JsonText;
import dev.lok.toml.TomlText;
import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;

/// Does to lok's compiled classes, once, what each start would otherwise pay for.
///
/// It runs before the tests, so that they try what is shipped.
final class PrepareClasses {
  private PrepareClasses() {}

  public static void main(String[] arguments) throws IOException {
    Path own = Path.of(arguments[0], "dev/lok");
    Path embedded = own.resolve("files/Embedded.class");
    Files.deleteIfExists(embedded); // Without it, Resources reads the files themselves.
    for (Path file : files(own, ".class")) {
      Files.write(file, Prelink.of(ClassFile.of().parse(file)));
    }
    var texts = new TreeMap<>(Manual.resources());
    for (String name : Resources.names()) {
      texts.put(name, Resources.text(name));
      // JSON is read in a tenth of the time; see TomlText.data.
      if (name.endsWith(".toml") && !name.startsWith("workflows/")) {
        texts.put(name + ".json", JsonText.compact(TomlText.resource(name).toJson()));
      }
    }
    Files.write(embedded, Embed.classOf(texts));
  }

  static List<Path> files(Path folder, String suffix) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(file -> file.toString().endsWith(suffix)).sorted().toList();
    }
  }
}
