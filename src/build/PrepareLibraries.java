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
import java.util.function.Consumer;
import org.sqlite.SQLiteJDBCLoader;

/// Takes some costs of starting out of the libraries in the jar.
final class PrepareLibraries {
  /// picocli comes in the format of Java 5, and the JVM's start-up cache takes no such class.
  private static final ClassTransform NEWER_FORMAT =
      (out, part) ->
          out.with(
              part instanceof ClassFileVersion
                  ? ClassFileVersion.of(ClassFile.JAVA_8_VERSION, 0)
                  : part);

  /// The SQLite driver loads every locale to make a date format. lok stores times as numbers.
  private static final CodeTransform NO_DATE_FORMAT =
      (code, part) -> {
        if (part instanceof InvokeInstruction call
            && call.owner().name().equalsString("org/sqlite/date/FastDateFormat")
            && call.typeSymbol().parameterCount() == 1) {
          code.pop().aconst_null();
        } else {
          code.with(part);
        }
      };

  private PrepareLibraries() {}

  public static void main(String[] arguments) throws IOException {
    try (FileSystem jar = FileSystems.newFileSystem(Path.of(arguments[0]))) {
      for (Path file : PrepareClasses.files(jar.getPath("picocli"), ".class")) {
        rewrite(
            file,
            NEWER_FORMAT.andThen(
                ClassTransform.transformingMethodBodies(CodeTransform.ACCEPT_ALL)));
      }
      rewrite(
          jar.getPath("org/sqlite/SQLiteConnectionConfig.class"),
          ClassTransform.transformingMethodBodies(NO_DATE_FORMAT));
      // It would open the jar to learn its version, and then list the whole temporary folder.
      rewrite(
          jar.getPath("org/sqlite/SQLiteJDBCLoader.class"),
          body("getVersion", code -> code.ldc(SQLiteJDBCLoader.getVersion()).areturn())
              .andThen(body("cleanup", CodeBuilder::return_)));
    }
  }

  private static ClassTransform body(String name, Consumer<CodeBuilder> body) {
    return (out, part) -> {
      if (part instanceof MethodModel method && method.methodName().equalsString(name)) {
        out.withMethodBody(
            method.methodName(), method.methodType(), method.flags().flagsMask(), body);
      } else {
        out.with(part);
      }
    };
  }

  private static void rewrite(Path file, ClassTransform change) throws IOException {
    var format = ClassFile.of(ClassFile.StackMapsOption.GENERATE_STACK_MAPS);
    FileTime time = Files.getLastModifiedTime(file); // The build stays reproducible.
    Files.write(file, format.transformClass(format.parse(file), change));
    Files.setLastModifiedTime(file, time);
  }
}
