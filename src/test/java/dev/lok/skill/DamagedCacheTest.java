package dev.lok.skill;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.Folders;
import dev.lok.git.Git;
import dev.lok.git.Mirror;
import dev.lok.process.Environment;
import dev.lok.process.ProcessRunner;
import dev.lok.scenario.Damage;
import dev.lok.scenario.Ending;
import dev.lok.scenario.Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DamagedCacheTest extends SkillTest {
  /// Damages each file and folder in turn, and starts from the same project and cache each time.
  private void forEachPath(String folder, Damage damage, Consumer<String> check)
      throws IOException {
    Path top = lok.path(folder);
    sh("mkdir ../saved; cp -a ~/.cache ~/.local ../saved; cp -a . ../saved/project");
    for (Path path : Damage.everythingIn(top)) {
      if (damage.applyTo(top.resolve(path))) {
        check.accept(path.toString());
        sh(
            "rm -rf ~/.cache ~/.local .agents .claude; cp -a ../saved/.cache ../saved/.local ~; cp -a ../saved/project/. .");
      }
    }
  }

  private void assertInstalls(String damaged, String body, String... arguments) {
    sh("rm -rf .agents");
    Ending ending = skill(arguments);
    assertThat(ending.code()).as("%s: %s%s", damaged, ending.out(), ending.err()).isZero();
    assertThat(installed("spoon")).as(damaged).contains(body);
  }

  private void assertFails(String message, String... arguments) {
    Ending ending = skill(arguments);
    assertThat(ending.code()).isNotZero();
    assertThat(ending.out() + ending.err()).contains(message);
  }

  private void addSpoon() {
    publish("spoon", "One.");
    skill("add", kit).exits(0);
  }

  private Path pack(String suffix) throws IOException {
    Path mirrors = lok.path("~/.cache/lok/git");
    return mirrors.resolve(
        Damage.everythingIn(mirrors).stream()
            .filter(path -> path.toString().endsWith(suffix))
            .findFirst()
            .orElseThrow());
  }

  @ParameterizedTest
  @EnumSource
  void aMirrorIsFetchedAgainForAnInstall(Damage damage) throws IOException {
    addSpoon();
    forEachPath(
        "~/.cache/lok/git",
        damage,
        path -> {
          assertInstalls(path, "One.", "install");
          assertInstalls(path, "One.", "install", "--offline");
        });
  }

  @ParameterizedTest
  @EnumSource
  void aMirrorIsFetchedAgainForAnUpdate(Damage damage) throws IOException {
    publish("spoon", "Zero.");
    publish("spoon", "One.");
    skill("add", kit + "#main").exits(0);
    publish("spoon", "Two.");
    forEachPath("~/.cache/lok/git", damage, path -> assertInstalls(path, "Two.", "update"));
  }

  @ParameterizedTest
  @EnumSource
  void aMirrorsHistoryIsFetchedAgain(Damage damage) throws IOException {
    publish("spoon", "One.");
    publish("spoon", "Two.");
    String tip = sh("git -C ../kit rev-parse HEAD");
    var environment =
        new Environment(
            lok.path("."),
            Map.of("HOME", lok.path("~/").toString(), "PATH", sh("echo $PATH")),
            Clock.systemUTC());
    Consumer<String> check =
        path -> {
          try (var mirror =
              new Mirror("kit", kit, new Git(environment, new ProcessRunner()), false, _ -> {})) {
            assertThat(mirror.history(tip)).as(path).hasSize(2);
          } catch (InterruptedException e) {
            throw new AssertionError(e);
          }
        };
    check.accept("nothing");
    sh("mkdir -p ~/.local");
    forEachPath("~/.cache/lok/git", damage, check);
  }

  @Test
  void noByteOfAPackOrItsIndexLeadsToWrongFiles() throws IOException {
    addSpoon();
    for (String suffix : new String[] {".pack", ".idx"}) {
      long size = Files.size(pack(suffix));
      for (int at = 0; at < size; at += (int) size / 20) {
        Path file = pack(suffix);
        byte[] bytes = Files.readAllBytes(file);
        bytes[at] ^= 0x55;
        Files.delete(file);
        Files.write(file, bytes);
        assertInstalls(suffix + " at " + at, "One.", "install");
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"EMPTY", "CUT_OFF", "NOISE"})
  void withNoServerTheErrorNamesTheDamageAndTheMirrorStays(Damage damage) throws IOException {
    addSpoon();
    damage.applyTo(pack(".pack"));
    sh("rm -r .agents; mv ../kit ../gone");
    assertFails("in the cache is damaged", "install", "--offline");
    assertFails("in the cache is damaged, and lok cannot fetch", "install");
    assertThat(pack(".idx")).exists();
  }

  @Test
  void aFetchThatFailsLeavesASoundMirrorAlone() {
    addSpoon();
    sh("mv ../kit ../gone");
    assertFails("cannot fetch", "update");
    assertInstalls("nothing", "One.", "install", "--offline");
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "MISSING")
  void aDownloadIsFetchedAgain(Damage damage) throws IOException {
    try (var server = new Server()) {
      for (int i = 0; i < 3; i++) {
        server.reply(200, text("spoon", "One."));
      }
      skill("add", server.url() + "/spoon/SKILL.md").exits(0);
      forEachPath(
          "~/.cache/lok/content",
          damage,
          path -> {
            sh("rm -r .agents");
            if (!path.isEmpty() && damage != Damage.ONE_BYTE) {
              assertFails("`spoon` in the cache is damaged", "install", "--offline");
            }
            assertInstalls(path, "One.", "install");
            assertInstalls(path, "One.", "install", "--offline");
          });
    }
  }

  @Test
  void filesThatNoSourceHasAreCachedAgainFromTheProject() throws IOException {
    addSpoon();
    lok.file(".agents/skills/spoon/SKILL.md", text("spoon", "Mine."));
    skill("lock").exits(0);
    Damage.CUT_OFF.applyTo(Folders.list(lok.path("~/.cache/lok/content")).getFirst());
    sh("mv .agents ../aside");
    assertFails("in the cache is damaged", "install");
    sh("rm -rf .agents; mv ../aside .agents");
    skill("install").exits(0);
    assertInstalls("the edits", "Mine.", "install", "--offline");
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"MISSING", "ONE_BYTE"})
  void aHubsListIsMadeAgain(Damage damage) throws IOException {
    publish("spoon", "One.");
    lok.run("hub", "add", "team", kit).exits(0);
    forEachPath(
        "~/.local/share/lok/hubs",
        damage,
        path -> {
          assertFails(path.isEmpty() ? "no list" : "is damaged", "search", "--offline", "spoon");
          skill("search", "spoon").exits(0);
          assertThat(skill("search", "--offline", "spoon").exits(0).out()).contains("Counts");
        });
  }
}
