package dev.lok.web.race;

import dev.lok.files.Folders;
import dev.lok.scenario.Scenario;

/// A project whose tests want `x = 2`, with three agents that try to make them pass.
final class RaceProject {
  static final String STEP =
      "[[steps]]\nname = 'work'\naccess = 'edit'\nprompt = 'Go.'\nverify = 'sh tests/t.sh'\n";

  private RaceProject() {}

  static void create(Scenario lok) {
    lok.file("f", "x = 1\n")
        .file("tests/t.sh", "cat f; grep -q 2 f\n")
        .sh("git init -q && git add -A && git commit -qm one")
        .exits(0);
    lok.backend("short", "echo 'x = 2' >f; echo 'Set it to **two**.'")
        .backend("long", "echo 'x = 2' >f; seq 3 >notes; echo Done.")
        .backend("wrong", "echo 'x = 3' >f");
  }

  /// Runs a race, and returns its address.
  static String race(Scenario lok, String backends, int exitCode) {
    lok.workflow(STEP + "backend = '" + backends + "'").run("run", "w.toml").exits(exitCode);
    return address(lok);
  }

  static String address(Scenario lok) {
    return "runs/" + runId(lok) + "/race";
  }

  static String runId(Scenario lok) {
    var attempts = lok.environment().directories().state().resolve("attempts");
    return Folders.list(attempts).getFirst().getFileName().toString();
  }
}
