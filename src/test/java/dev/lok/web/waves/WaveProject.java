package dev.lok.web.waves;

import dev.lok.scenario.RunningCommand;
import dev.lok.scenario.Scenario;
import java.io.IOException;

/// A repository whose backend `a` makes a file at each call. It waits while `../gate` exists.
record WaveProject(Scenario lok) {
  static WaveProject in(Scenario lok) {
    lok.backend(
            "a",
            "touch \"$BOX/called\"; while [ -e \"$BOX/gate\" ]; do sleep 0.05; done; echo x >made.$$; echo done")
        .file("f", "one\n");
    lok.sh("git init -q").exits(0);
    return new WaveProject(lok);
  }

  /// Writes a wave, with a backlog whose items are numbered from 1.
  WaveProject wave(String name, String toml, String... items) {
    lok.file(".lok/waves/" + name + ".toml", "version = 1\nbackends = ['a']\n" + toml);
    for (int i = 0; i < items.length; i++) {
      lok.file(".lok/waves/" + name + "/" + (i + 1) + ".md", items[i]);
    }
    return this;
  }

  WaveProject commit() {
    lok.sh("git add -A && git commit -q -m change").exits(0);
    return this;
  }

  /// Runs a wave by the real clock, which the page has too.
  void run(String name) throws IOException, InterruptedException {
    try (var command = RunningCommand.piped(lok, "wave", "run", name)) {
      command.finish().exits(0);
    }
  }

  WaveProject trust() {
    lok.run("trust", "-y").exits(0);
    return this;
  }
}
