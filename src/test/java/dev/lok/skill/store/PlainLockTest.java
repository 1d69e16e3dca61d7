package dev.lok.skill.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.diagnostic.SourceFile;
import dev.lok.skill.source.LockedSource;
import java.util.List;
import org.junit.jupiter.api.Test;

final class PlainLockTest {
  private static final List<LockEntry> ENTRIES =
      List.of(
          new LockEntry(LockEntry.Kind.SKILL, "a", null, "a".repeat(64), "a".repeat(64)),
          new LockEntry(
              LockEntry.Kind.SKILL,
              "b",
              new LockedSource("../café", "v1", "skills/b", "c".repeat(40)),
              "b".repeat(64),
              "d".repeat(64),
              new AgentChoice(List.of("x", "y"), List.of("z")),
              false));
  private static final String TEXT = LockFile.encode(ENTRIES);

  @Test
  void readsWhatLokWrote() {
    assertThat(PlainLock.parse(TEXT)).contains(ENTRIES);
  }

  @Test
  void agreesWithTheTomlParserAfterAnyChangeOfOneCharacter() {
    for (int at = 0; at < TEXT.length(); at++) {
      for (String other : List.of("", "a", "A", "\"", "\\", "\n", "\t")) {
        String text = TEXT.substring(0, at) + other + TEXT.substring(at + 1);
        PlainLock.parse(text)
            .ifPresent(
                entries ->
                    assertThat(entries)
                        .as(text)
                        .isEqualTo(LockFile.parseToml(new SourceFile("lok.lock", text))));
      }
    }
  }
}
