package dev.lok.skill.store;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.diagnostic.SourceFile;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// A side of a merge is written as words like `a1`: the skill `a` with a digest of ones. `-` is a
/// side with no entries.
class LockConflictTest {
  private static final String HEAD = "version = 1\n";

  private static String entries(String side) {
    return Stream.of(side.split(" "))
        .filter(word -> !word.equals("-"))
        .map(
            word ->
                "[[skill]]\nname = '%s'\nsha256 = '%s'\n"
                    .formatted(word.charAt(0), word.substring(1).repeat(64)))
        .collect(joining());
  }

  private static LockConflict conflict(String ours, String base, String theirs) {
    String middle = base == null ? "" : "||||||| base\n" + base;
    return lock("<<<<<<< ours\n" + ours + middle + "=======\n" + theirs + ">>>>>>> theirs\n");
  }

  private static LockConflict lock(String body) {
    return new LockConflict(new SourceFile("lok.lock", HEAD + body));
  }

  private static Optional<LockConflict.Versions> index(String ours, String base, String theirs) {
    return Optional.of(
        new LockConflict.Versions(
            HEAD + entries(base), HEAD + entries(ours), HEAD + entries(theirs)));
  }

  private static String words(List<LockEntry> entries) {
    return entries.stream()
        .map(entry -> entry.name() + entry.sha256().charAt(0))
        .sorted()
        .collect(joining(" "));
  }

  @ParameterizedTest
  @CsvSource({
    "a1,    -,     b1,    a1 b1",
    "a2,    a1,    a1,    a2",
    "a1,    a1,    a2,    a2",
    "a2,    a1,    a2,    a2",
    "b1,    a1 b1, a1 b1, b1",
    "a1 b2, a1 b1, b1,    b2"
  })
  void eachEntryTakesTheSideThatChangedIt(String ours, String base, String theirs, String result) {
    LockConflict.Merged merged =
        conflict(entries(ours), entries(base), entries(theirs)).merge(Optional.empty());
    assertThat(words(merged.lockEntries())).isEqualTo(result);
    assertThat(merged.unsure()).isEmpty();
    assertThat(merged.dropsEdits()).isFalse();
  }

  @Test
  void withoutABaseAnEntryOfOneSideIsKeptButUnsure() {
    LockConflict.Merged merged =
        conflict(entries("a1 c1"), null, entries("b1 c1")).merge(Optional.empty());
    assertThat(words(merged.lockEntries())).isEqualTo("a1 b1 c1");
    assertThat(words(merged.unsure())).isEqualTo("a1 b1");
  }

  @ParameterizedTest
  @CsvSource({"a3, sha256 333333333333", "-, removed"})
  void anEntryThatBothSidesChangedIsRefused(String theirs, String description) {
    assertThatThrownBy(
            () -> conflict(entries("a2"), entries("a1"), entries(theirs)).merge(Optional.empty()))
        .hasMessageContainingAll("skill `a`", "own, sha256 222222222222", description);
  }

  @Test
  void theSameFilesAtTwoCommitsMergeOnlyIfTheyFollowTheSameRef() {
    String ours = entries("a1") + "source = 'kit'\ncommit = '" + "1".repeat(40) + "'\n";
    String theirs = entries("a1") + "source = 'kit'\ncommit = '" + "2".repeat(40) + "'\n";
    assertThat(conflict(ours, "", theirs).merge(Optional.empty()).lockEntries())
        .extracting(entry -> entry.origin().commit())
        .containsExactly("1".repeat(40));
    assertThatThrownBy(() -> conflict(ours, "", theirs + "ref = 'v2'\n").merge(Optional.empty()))
        .hasMessageContaining("kit#v2 at 2222222");
  }

  @Test
  void gitsOwnVersionsSupplyTheBaseThatTheMarkersLack() {
    LockConflict.Merged merged =
        conflict(entries("a1"), null, entries("b1")).merge(index("a1", "a1", "b1"));
    assertThat(words(merged.lockEntries())).isEqualTo("b1");
    assertThat(merged.unsure()).isEmpty();
  }

  @Test
  void aSideThatTheUserPickedByHandSettlesItsEntry() {
    String rest = "<<<<<<< ours\n" + entries("b1") + "=======\n>>>>>>> theirs\n";
    var versions = index("a2 b1", "a1", "a3");
    assertThat(words(lock(entries("a3") + rest).merge(versions).lockEntries())).isEqualTo("a3 b1");
    assertThatThrownBy(() -> lock(entries("a4") + rest).merge(versions))
        .hasMessageContaining("skill `a`");
  }

  @Test
  void aHandEditThatTheResultLacksIsReported() {
    String markers = "<<<<<<< ours\n" + entries("a1") + "=======\n>>>>>>> theirs\n";
    assertThat(lock(entries("z1") + markers).merge(index("a1", "-", "-")).dropsEdits()).isTrue();
    assertThat(lock("<<<<<<< ours\n").merge(index("a1", "-", "-")).dropsEdits()).isTrue();
  }

  @Test
  void missingMarkersAreRefusedIfGitHasNoVersions() {
    assertThatThrownBy(() -> lock("<<<<<<< ours\n=======\n").merge(Optional.empty()))
        .hasMessageContaining("some markers are gone");
  }
}
