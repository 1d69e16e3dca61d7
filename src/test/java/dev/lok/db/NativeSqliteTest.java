package dev.lok.db;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.Folders;
import dev.lok.process.Environment;
import dev.lok.scenario.ChildJvm;
import dev.lok.scenario.ScenarioTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import org.junit.jupiter.api.Test;

/// A JVM loads SQLite only once, so each load here has a JVM of its own.
class NativeSqliteTest extends ScenarioTest {
  /// Prints the result of a query, or why there is none.
  static final class Query {
    private Query() {}

    public static void main(String[] arguments) {
      var environment =
          new Environment(Path.of("").toAbsolutePath(), System.getenv(), Clock.systemUTC());
      try (Database database = Database.inMemory(environment.directories())) {
        System.out.println(database.query("SELECT 6 * 7 AS n", row -> row.number("n")));
      } catch (DatabaseException e) {
        System.out.println("failed: " + e.getMessage());
      }
    }
  }

  @Test
  void anIntactCopyInTheCacheIsNotWrittenAgain() throws IOException {
    ChildJvm.run(lok, Query.class).prints("[42]");
    Path library = Folders.list(lok.path("~/.cache/lok/native")).getFirst();
    Files.setLastModifiedTime(library, FileTime.fromMillis(0));
    ChildJvm.run(lok, Query.class).prints("[42]");
    assertThat(Files.getLastModifiedTime(library).toMillis()).isZero();
  }

  @Test
  void withoutACacheATemporaryCopyIsLoadedAndDeleted() {
    ChildJvm.run(lok.file("~/.cache", "a file"), Query.class).prints("[42]");
    assertThat(lok.path("../tmp")).isEmptyDirectory();
  }

  @Test
  void withNoFolderToWriteToTheDatabaseDoesNotOpen() {
    lok.file("~/.cache", "a file").env("TMPDIR", lok.path("~/.cache").toString());
    assertThat(ChildJvm.run(lok, Query.class).out()).startsWith("failed: ").contains(".cache");
  }
}
