package dev.lok.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import dev.lok.scenario.Scenario;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/// Three clones of a project edit one skill, pull, sync and lose their state at random. When lok
/// refuses, they do as it says. No edit may disappear, and the hub may never lose one that it had.
///
/// Odd seeds commit the skill, and even ones ignore it. Every other pair of seeds publishes through
/// pull requests. `LOK_TEST_SEEDS=100` tries more.
final class RandomTeamTest {
  private static final int STEPS = 36;
  private static final String FOLDER = ".agents/skills/tea/";
  private static final String SKILL = FOLDER + "SKILL.md";

  /// A text that has to be in the skill from now on, or has to stay out of it.
  private record Edit(String text, boolean isRemoval) {
    boolean isIn(String skill) {
      return skill.contains(text) != isRemoval;
    }
  }

  private final List<Scenario> users = new ArrayList<>();
  private final List<Edit> edits = new ArrayList<>();
  private final List<String> log = new ArrayList<>();
  private List<Edit> published = List.of();
  private String hub = "";
  private String mode = "";

  static IntStream seeds() {
    return IntStream.range(
        0, Integer.parseInt(System.getenv().getOrDefault("LOK_TEST_SEEDS", "4")));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noEditDisappears(int seed, @TempDir Path folder) throws Exception {
    var random = new Random(seed * 7919L + 1);
    mode = seed / 2 % 2 == 0 ? "direct" : "pr";
    setUp(folder, seed % 2 == 1);
    for (int step = 0; step < STEPS; step++) {
      int number = random.nextInt(users.size());
      Scenario user = users.get(number);
      log.add("\nuser " + number + ":");
      switch (random.nextInt(10)) {
        case 0, 1, 2 -> edit(user, step, random.nextInt(4));
        case 3, 4 -> exchangeCommits(user);
        case 5 -> sh(user, "rm -rf ~/.local/state" + (random.nextBoolean() ? " ~/.cache" : ""));
        case 6 -> {
          exchangeCommits(user);
          sh(user, "rm -rf ~/.local/state");
          send(user, "publish", "tea");
        }
        default -> {
          sync(user);
          exchangeCommits(user);
        }
      }
    }
    users.forEach(this::sync);
    users.forEach(this::sync);
    assertThat(published).as("%s", log).containsExactlyElementsOf(edits);
    for (Scenario user : users) {
      String skill = sh(user, "cat " + FOLDER + "*");
      assertThat(edits).as("%s", log).allMatch(edit -> edit.isIn(skill));
    }
  }

  private void setUp(Path folder, boolean commitsSkills) throws Exception {
    hub = folder.toRealPath().resolve("hub.git").toString();
    String origin = hub.replace("hub.git", "project.git");
    for (String name : List.of("ann", "bob", "cy")) {
      Scenario user = Scenario.in(Files.createDirectory(folder.resolve(name)));
      sh(user, "git config --global user.email " + name + "@example.com; git init -q");
      sh(user, "git init -q --bare " + hub + "; git init -q --bare " + origin);
      sh(user, "git remote add origin " + origin);
      user.run("hub", "add", "team", hub).exits(0);
      if (users.isEmpty()) {
        var text = new StringBuilder("---\nname: tea\ndescription: Makes tea.\n---\n");
        // Each step has a line of its own, so that no two edits conflict.
        IntStream.range(0, STEPS)
            .forEach(i -> text.append("<line " + i + ">\na" + i + "\nb" + i + "\n"));
        user.file(SKILL, text.toString()).file(".gitignore", commitsSkills ? "" : ".agents\n");
        user.run("skill", "publish", "tea").exits(0);
        sh(user, "git add -A; git commit -qm start; git push -q origin main");
      } else {
        sh(user, "git pull -q origin main");
        user.run("skill", "install").exits(0);
      }
      users.add(user);
    }
  }

  private void edit(Scenario user, int step, int kind) {
    String line = "<line " + step + ">\n";
    String added = "<edit " + step + ">\n";
    String text = user.read(SKILL);
    switch (kind) {
      case 0 -> user.file(SKILL, text.replace(line, added));
      case 1 -> user.file(SKILL, text.replace(line, line + added));
      case 2 -> user.file(FOLDER + step + ".md", added);
      default -> user.file(SKILL, text.replace(line, ""));
    }
    edits.add(kind == 3 ? new Edit(line, true) : new Edit(added, false));
    log.add("edit " + step + " of kind " + kind);
  }

  /// Only the lock can conflict, and the colleague's side is taken.
  private void exchangeCommits(Scenario user) {
    sh(
        user,
        "git add -A; git commit -qm work --allow-empty; git pull -q --no-rebase --no-edit -X theirs origin main; git push -q origin main");
  }

  private void sync(Scenario user) {
    Ending ending = send(user, "sync");
    if (ending.code() != 0) {
      assertThat(ending.err()).as("%s", log).contains("run `lok skill update tea`");
      assertThat(user.run("skill", "update", "tea").code()).as("%s", log).isZero();
      assertThat(send(user, "sync").code()).as("%s", log).isZero();
    }
  }

  private Ending send(Scenario user, String... command) {
    var words = new ArrayList<>(List.of(command));
    words.addFirst("skill");
    words.addAll(List.of("--push-mode", mode));
    Ending ending = user.run(words.toArray(String[]::new));
    log.add(words + " exits " + ending.code() + " " + ending.err());
    assertThat(ending.code()).as("%s", log).isBetween(0, 1);
    // The team merges each pull request at once.
    String skill =
        user.sh(
                "cd "
                    + hub
                    + "; for branch in $(git for-each-ref --format='%(refname)' refs/heads/lok); do git update-ref refs/heads/main $branch; git update-ref -d $branch; done; git grep -h '' main -- skills")
            .exits(0)
            .out();
    assertThat(published).as("%s", log).allMatch(edit -> edit.isIn(skill));
    published = edits.stream().filter(edit -> edit.isIn(skill)).toList();
    return ending;
  }

  private String sh(Scenario user, String script) {
    log.add(script);
    return user.sh("set -e; " + script).exits(0).out();
  }
}
