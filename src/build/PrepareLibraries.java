import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassFileVersion;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeTransform;
import java.lang.classfile.MethodModel;
import java.lang.classfile.instruction.InvokeInstruction;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sqlite.SQLiteJDBCLoader;

/// Patches libraries in the jar so that lok starts sooner. The build fails if a patch finds nothing
/// to change, as may happen after an upgrade.
final class PrepareLibraries {
  private final Set<String> unapplied = new TreeSet<>();

  public static void main(String[] arguments) throws IOException {
    var patches = new PrepareLibraries();
    try (FileSystem jar = FileSystems.newFileSystem(Path.of(arguments[0]))) {
      patches.apply(jar);
    }
    if (!patches.unapplied.isEmpty()) {
      throw new IllegalStateException(
          "these patches match nothing, so update or delete them: " + patches.unapplied);
    }
  }

  private void apply(FileSystem jar) throws IOException {
    ClassTransform newerFormat =
        newerFormat().andThen(ClassTransform.transformingMethodBodies(CodeTransform.ACCEPT_ALL));
    for (Path file : classesIn(jar.getPath("picocli"))) {
      rewrite(file, newerFormat);
    }
    rewrite(
        jar.getPath("org/sqlite/SQLiteConnectionConfig.class"),
        ClassTransform.transformingMethodBodies(noDateFormat()));
    // Unpatched, the loader opens the jar to read its version, and then lists the temporary folder.
    rewrite(
        jar.getPath("org/sqlite/SQLiteJDBCLoader.class"),
        body("getVersion", code -> code.ldc(SQLiteJDBCLoader.getVersion()).areturn())
            .andThen(body("cleanup", CodeBuilder::return_)));
  }

  /// Raises picocli's class version. It ships as Java 5 classes, which the JVM's start-up cache
  /// rejects.
  private ClassTransform newerFormat() {
    Runnable applied = expect("picocli's class version");
    return (out, part) -> {
      if (part instanceof ClassFileVersion old && old.majorVersion() < ClassFile.JAVA_8_VERSION) {
        out.with(ClassFileVersion.of(ClassFile.JAVA_8_VERSION, 0));
        applied.run();
      } else {
        out.with(part);
      }
    };
  }

  /// Removes the SQLite driver's date format, for which it loads every locale. lok stores times as
  /// numbers, and `ArchitectureTest` forbids the JDBC calls that need the format.
  private CodeTransform noDateFormat() {
    Runnable applied = expect("SQLite's date format");
    return (code, part) -> {
      if (part instanceof InvokeInstruction call
          && call.owner().name().equalsString("org/sqlite/date/FastDateFormat")
          && call.typeSymbol().parameterCount() == 1) {
        code.pop().aconst_null();
        applied.run();
      } else {
        code.with(part);
      }
    };
  }

  private ClassTransform body(String name, Consumer<CodeBuilder> body) {
    Runnable applied = expect("SQLite's " + name);
    return (out, part) -> {
      if (part instanceof MethodModel method && method.methodName().equalsString(name)) {
        out.withMethodBody(
            method.methodName(), method.methodType(), method.flags().flagsMask(), body);
        applied.run();
      } else {
        out.with(part);
      }
    };
  }

  /// Registers a patch, and returns the callback that marks it as applied.
  private Runnable expect(String patch) {
    unapplied.add(patch);
    return () -> unapplied.remove(patch);
  }

  private static List<Path> classesIn(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(file -> file.toString().endsWith(".class")).sorted().toList();
    }
  }

  private static void rewrite(Path file, ClassTransform change) throws IOException {
    var format = ClassFile.of(ClassFile.StackMapsOption.GENERATE_STACK_MAPS);
    FileTime time = Files.getLastModifiedTime(file); // The build stays reproducible.
    Files.write(file, format.transformClass(format.parse(file), change));
    Files.setLastModifiedTime(file, time);
  }
}
