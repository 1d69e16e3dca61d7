package dev.lok.skill;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.diagnostic.SourceFile;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.store.LockEntry;
import dev.lok.skill.store.LockFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LockMergerTest extends SkillTest {
  /// `a1 b2` locks version 1 of a and version 2 of b. Their source does not exist.
  private static String lock(String entries) {
    return LockFile.encode(
        Stream.of(entries.split(" "))
            .filter(entry -> !entry.isEmpty())
            .map(
                entry -> {
                  String name = entry.substring(0, 1);
                  String version = Integer.toHexString(name.charAt(0)) + "0" + entry.charAt(1);
                  var origin = new LockedSource("../none", null, name, version.repeat(10));
                  return new LockEntry(
                      LockEntry.Kind.SKILL, name, origin, version.repeat(16), version.repeat(16));
                })
            .toList());
  }

  /// Leaves git in the middle of the operation, and says whether the lock has markers.
  private boolean diverge(String base, String ours, String theirs, String operation) {
    lok.file("../base", base).file("../ours", ours).file("../theirs", theirs);
    sh(
        """
        rm -rf .git lok.lock; git init -q -b main
        save() { if [ -s ../$1 ]; then cp ../$1 lok.lock; fi; git add -A; git commit -q --allow-empty -m $1; }
        save base; git checkout -qb other; save theirs; git checkout -q main; save ours
        git %s other || true
        """
            .formatted(operation));
    return lok.read("lok.lock").contains("<<<<<<<");
  }

  @Test
  void aMergeOfTwoAdditionsIsInstalledAndCanBeCommitted() {
    List.of("csv", "pdf", "zip").forEach(name -> publish(name, "Body."));
    skill("add", kit + "@csv").exits(0);
    String base = lok.read("lok.lock");
    skill("add", kit + "@pdf").exits(0);
    String ours = lok.read("lok.lock");
    skill("add", kit + "@zip").exits(0);
    String both = lok.read("lok.lock");
    skill("remove", "pdf").exits(0);
    assertThat(diverge(base, ours, lok.read("lok.lock"), "merge")).isTrue();
    for (String command : List.of("list", "verify", "update", "link")) {
      skill(command).exits(2).says("unfinished merge", "run `lok skill install`");
    }
    skill("install").exits(0).says("git add lok.lock");
    assertThat(lok.read("lok.lock")).isEqualTo(both);
    assertThat(backups()).isEmpty();
    skill("verify").exits(0);
    sh("git add lok.lock; git commit -qm merged");
  }

  @ParameterizedTest
  @CsvSource({
    "merge",
    "rebase",
    "cherry-pick",
    "-c merge.conflictStyle=diff3 merge",
    "-c merge.conflictStyle=zdiff3 rebase",
    "-c core.autocrlf=true merge"
  })
  void randomChangesToDifferentSkillsAllArrive(String operation) {
    var random = new Random(operation.hashCode());
    for (int conflicts = 0; conflicts < 5; ) {
      var sides = List.of(new ArrayList<String>(), new ArrayList<String>());
      var base = new ArrayList<String>();
      var merged = new ArrayList<String>();
      for (String name : "a b c d e f".split(" ", -1)) {
        String was = random.nextBoolean() ? name + 1 : "";
        String now = List.of(was, name + 2, "").get(random.nextInt(3));
        int side = random.nextInt(2);
        base.add(was);
        merged.add(now);
        sides.get(side).add(now);
        sides.get(1 - side).add(was);
      }
      if (diverge(
          lock(String.join(" ", base)),
          lock(String.join(" ", sides.get(0))),
          lock(String.join(" ", sides.get(1))),
          operation)) {
        conflicts++;
        skill("install", "--offline").says("Merged both sides");
        assertThat(lok.read("lok.lock")).isEqualTo(lock(String.join(" ", merged)));
      }
    }
  }

  @Test
  void bothSidesMayHaveStartedTheLock() {
    diverge("", lock("a1"), lock("b1"), "merge");
    assertThat(skill("install", "--offline").err()).doesNotContain("only one side");
    assertThat(lok.read("lok.lock")).isEqualTo(lock("a1 b1"));
  }

  @ParameterizedTest
  @CsvSource({"a1 b1, a2 b1, a3 b1", "a1 b1, b1, a3 b1", "b1, a2 b1, a3 b1"})
  void oneSkillChangedTwoWaysIsNamedAndNothingChanges(String base, String ours, String theirs) {
    diverge(lock(base), lock(ours), lock(theirs), "merge");
    String before = project();
    assertThat(skill("install").exits(2).says("the skill `a`", "keep one side's lines").err())
        .doesNotContain("`b`");
    assertThat(project()).isEqualTo(before);
  }

  @Test
  void onceThatSkillIsSettledByHandTheRestMerges() {
    diverge(lock("a1 b1 c1"), lock("a2 b1 c1 d1"), lock("a3 b1 c1 e1"), "merge");
    lok.file(
        "lok.lock", lok.read("lok.lock").replaceFirst("(?s)<{7}.*?={7}\n(.*?)>{7} other\n", "$1"));
    skill("install", "--offline").says("Merged both sides");
    assertThat(lok.read("lok.lock")).isEqualTo(lock("a3 b1 c1 d1 e1"));
  }

  @Test
  void theSameFilesAtTwoCommitsAreNoConflict() {
    String later = lock("a2").replaceFirst("commit = \"6", "commit = \"7");
    diverge(lock("a1"), lock("a2"), later, "merge");
    skill("install", "--offline");
    assertThat(lok.read("lok.lock")).isEqualTo(lock("a2"));
  }

  @Test
  void anotherChangeByHandIsBackedUp() {
    diverge(lock("a1"), lock("a1 b1"), lock("a1 c1"), "merge");
    lok.file("lok.lock", lok.read("lok.lock").replace("path = \"a\"", "path = \"by-hand\""));
    skill("install", "--offline").says("is backed up as");
    assertThat(backups()).contains("by-hand");
  }

  @ParameterizedTest
  @CsvSource({"diff3, a1 c1, false", "merge, a1 b1 c1, true"})
  void markersThatWereCommittedAreReadAsTheyStand(String style, String result, boolean isUnsure) {
    diverge(
        lock("a1 b1"), lock("a1"), lock("a1 b1 c1"), "-c merge.conflictStyle=" + style + " merge");
    sh("git commit -qam markers");
    lok.file("lok.lock", lok.read("lok.lock").replace("\n", "\r\n"));
    assertThat(skill("install", "--offline").err().contains("only one side of the merge has `b`"))
        .isEqualTo(isUnsure);
    assertThat(LockFile.parse(new SourceFile("lock", lok.read("lok.lock"))))
        .isEqualTo(LockFile.parse(new SourceFile("lock", lock(result))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"<<<<<<< HEAD\n", "=======\n", "<<<<<<< HEAD\n>>>>>>> other\n"})
  void loneMarkersAreRefused(String markers) {
    lok.file("lok.lock", lock("a1") + markers);
    skill("install").exits(2).says("some markers are gone");
    assertThat(lok.read("lok.lock")).endsWith(markers);
  }
}
