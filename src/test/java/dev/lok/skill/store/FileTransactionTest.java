package dev.lok.skill.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.Folders;
import dev.lok.files.ProcessLock;
import dev.lok.files.SafeWrites;
import dev.lok.files.Sha256;
import dev.lok.process.Environment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class FileTransactionTest {
  @Test
  void aWriteThatFailsOnTheOtherThreadStopsTheWholeChange(@TempDir Path home) {
    Path store = home.resolve("store");
    try (FileTransaction change = begin(home)) {
      change.putMeanwhile(store.resolve("a"), 0, Files::createDirectory);
      change.putMeanwhile(
          store.resolve("b"),
          0,
          _ -> {
            throw new IOException("the disk is full");
          });
      change.putMeanwhile(store.resolve("c"), 0, Files::createDirectory);
      assertThatThrownBy(() -> change.commit(home.resolve("lock"), "new"))
          .isInstanceOf(DiagnosticException.class)
          .hasMessageContainingAll("store/b", "the disk is full");
    }
    assertThat(store).doesNotExist();
    assertThat(home.resolve("lock")).doesNotExist();
  }

  private static FileTransaction begin(Path home) {
    var environment = new Environment(home, Map.of("HOME", home.toString()), Clock.systemUTC());
    return FileTransaction.begin(environment, home.resolve("lock"), _ -> {});
  }

  @Test
  void aCommitKeepsTheLinkAndTheModeOfTheFileThatItRewrites(@TempDir Path home) throws IOException {
    Path real = Files.writeString(home.resolve("real"), "old");
    Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-r-----"));
    Path link = Files.createSymbolicLink(home.resolve("lock"), real);
    try (FileTransaction change = begin(home)) {
      change.commit(link, "new");
    }
    assertThat(link).isSymbolicLink().hasContent("new");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
        .isEqualTo("rw-r-----");
    assertThat(home.resolve(".local/state/lok/pending"))
        .isDirectoryNotContaining(path -> !path.toString().endsWith(".lock"));
  }

  @Test
  void aFailureInTheLastStepTakesEveryRenameBack(@TempDir Path home) {
    Path target = home.resolve("store/a");
    SafeWrites.replace(target, "old");
    SafeWrites.replace(home.resolve("lock/inner"), "A folder cannot be replaced by a file.");
    try (FileTransaction change = begin(home)) {
      change.put(target, staged -> Files.writeString(staged, "new"));
      assertThatThrownBy(() -> change.commit(home.resolve("lock"), "new"))
          .isInstanceOf(DiagnosticException.class);
    }
    assertThat(Folders.list(home.resolve("store"))).containsExactly(target);
    assertThat(target).hasContent("old");
  }

  @Test
  void aCommitWaitsForTheWriteOnTheOtherThread(@TempDir Path home) {
    try (FileTransaction change = begin(home)) {
      change.putMeanwhile(
          home.resolve("store/slow"),
          0,
          staged -> {
            LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
            Files.writeString(staged, "new");
          });
      change.commit();
    }
    assertThat(home.resolve("store/slow")).hasContent("new");
  }

  @Test
  void aNewTransactionStartsFromTheFilesAsTheyWereBeforeAKill(@TempDir Path home)
      throws IOException {
    killedChange(home, true);
    try (var _ = begin(home)) {
      assertThat(home.resolve("store/a/SKILL.md")).hasContent("old");
    }
  }

  @Test
  void aDamagedPlanIsRefusedAndDoesNotKeepTheLock(@TempDir Path home) throws IOException {
    killedChange(home, true);
    Path plan = Folders.list(home.resolve(".local/state/lok/pending")).getFirst();
    String intact = Files.readString(plan);
    Files.writeString(plan, "{");
    assertThatThrownBy(() -> begin(home)).hasMessageContaining("damaged");
    assertThat(ProcessLock.isHeld(Path.of(plan + ".lock"))).isFalse();
    Files.writeString(plan, intact);
    settle(home);
    assertThat(ProcessLock.isHeld(Path.of(plan + ".lock"))).isFalse();
  }

  @Test
  void aFileEditedInPlaceAfterAKillIsBackedUp(@TempDir Path home) throws IOException {
    killedChange(home, true);
    Files.writeString(home.resolve("store/a/SKILL.md"), "my work");
    assertThat(settle(home)).hasSize(1);
  }

  /// Leaves what a kill does once `a` and `b` are replaced and `c` is removed, before the seal.
  private static void killedChange(Path home, boolean isStamped) throws IOException {
    Path work = home.resolve("store/.lok-work");
    Files.createDirectories(work.resolve("old"));
    var swaps = new ArrayList<RenameLog.Swap>();
    for (String name : List.of("a", "b", "c")) {
      var swap = new RenameLog.Swap(home.resolve("store/" + name), work, !name.equals("c"), "");
      SafeWrites.replace(swap.target().resolve("SKILL.md"), "old");
      if (swap.writes()) {
        SafeWrites.replace(swap.staged().resolve("SKILL.md"), "new");
      }
      swaps.add(isStamped ? swap.stamped() : swap);
      swap.apply();
    }
    Path plan =
        home.resolve(
            ".local/state/lok/pending/"
                + Sha256.hex(Folders.resolved(home.resolve("lock")).toString()).substring(0, 32));
    new RenameLog(List.of(work), List.of(), swaps, Files.createFile(work.resolve("seal")))
        .save(plan);
  }

  /// The warnings.
  private static List<Diagnostic> settle(Path home) {
    var warnings = new ArrayList<Diagnostic>();
    FileTransaction.settle(
        new Environment(home, Map.of("HOME", home.toString()), Clock.systemUTC()),
        home.resolve("lock"),
        warnings::add);
    assertThat(Folders.list(home.resolve("store")))
        .hasSize(3)
        .allSatisfy(skill -> assertThat(skill.resolve("SKILL.md")).hasContent("old"));
    return warnings;
  }

  @ParameterizedTest
  @ValueSource(strings = {"a/notes.md", "a/SKILL.md", "c/SKILL.md"})
  void whatTheUserWroteAfterAKillIsBackedUp(String file, @TempDir Path home) throws IOException {
    killedChange(home, true);
    SafeWrites.replace(home.resolve("store/" + file), "my work");
    assertThat(settle(home))
        .singleElement()
        .extracting(Diagnostic::message)
        .asString()
        .contains("is backed up as");
    assertThat(
            Folders.list(home.resolve(".local/state/lok/backups"))
                .getFirst()
                .resolve("store/" + file))
        .hasContent("my work");
  }

  @Test
  void untouchedAndDeletedFilesNeedNoBackup(@TempDir Path home) throws IOException {
    killedChange(home, true);
    Folders.delete(home.resolve("store/b"));
    assertThat(settle(home)).isEmpty();
  }

  @Test
  void withAnOlderPlanAllThatWasWrittenIsBackedUp(@TempDir Path home) throws IOException {
    killedChange(home, false);
    assertThat(settle(home)).hasSize(2);
  }
}
