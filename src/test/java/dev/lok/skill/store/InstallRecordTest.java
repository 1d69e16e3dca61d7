package dev.lok.skill.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.SafeWrites;
import dev.lok.process.Environment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InstallRecordTest {
  private static final LockEntry TEA =
      new LockEntry(LockEntry.Kind.SKILL, "thé", null, "a".repeat(64), "a".repeat(64));

  private Environment environment;
  private ScopePaths paths;
  private Path place;

  @BeforeEach
  void aProject(@TempDir Path home) {
    environment = new Environment(home, Map.of("HOME", home.toString()), Clock.systemUTC());
    paths = ScopePaths.of(environment.directories(), home.resolve("project"), false);
    place = paths.store().resolve("tea");
  }

  private InstallRecord load() {
    return new InstallRecord(paths, environment.directories());
  }

  private InstallRecord saved(InstallRecord record) {
    try (var transaction = FileTransaction.begin(environment, paths.lockFile(), _ -> {})) {
      record.save(transaction);
      transaction.commit();
    }
    return load();
  }

  private InstallRecord withTea() {
    InstallRecord record = load();
    record.put(place, TEA, Set.of("run.sh"));
    return saved(record);
  }

  @Test
  void whatWasInstalledIsRememberedUntilItIsRemoved() {
    InstallRecord record = withTea();
    assertThat(record.places()).containsExactly(place);
    assertThat(record.at(place)).contains(TEA);
    assertThat(record.has(place, TEA)).isTrue();
    assertThat(record.has(place, TEA.accepting("b".repeat(64)))).isFalse();
    record.remove(place);
    assertThat(saved(record).at(place)).isEmpty();
  }

  @Test
  void beingCompleteIsSavedByItself() {
    InstallRecord record = load();
    assertThat(record.isComplete()).isFalse();
    record.markComplete();
    assertThat(saved(record).isComplete()).isTrue();
  }

  @Test
  void aRecordThatDidNotChangeIsNotWritten() throws IOException {
    InstallRecord record = withTea();
    Path file = paths.stateFile(environment.directories(), "placed");
    Files.delete(file);
    record.put(place, TEA, Set.of("run.sh"));
    record.remove(place.resolveSibling("other"));
    saved(record);
    assertThat(file).doesNotExist();
  }

  @Test
  void aRecordOfAnotherVersionCountsAsEmpty() throws IOException {
    withTea();
    Path file = paths.stateFile(environment.directories(), "placed");
    Files.writeString(file, Files.readString(file).replace("\"version\":1", "\"version\":2"));
    assertThat(load().places()).isEmpty();
  }

  @Test
  void aScriptThatLostItsExecutableBitIsNoticed() {
    InstallRecord record = withTea();
    assertThat(record.modesHold(place)).isTrue();
    SafeWrites.replace(place.resolve("run.sh"), "");
    assertThat(record.modesHold(place)).isFalse();
    assertThat(place.resolve("run.sh").toFile().setExecutable(true)).isTrue();
    assertThat(record.modesHold(place)).isTrue();
  }
}
