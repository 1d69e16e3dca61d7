package dev.lok.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.Test;

class SettingsTest extends ScenarioTest {
  @Test
  void laterLayersWinKeyByKeyAndConfigSaysWhence() {
    lok.file(
            "~/.config/llm-mux/config.toml",
            "[backends.api]\ncommand = 'http://127.0.0.1:1/v1'\nmodel = 'old'\napi_key = 'sk-made-up'")
        .file("lok.toml", "[backends.api]\nmodel = 'new'")
        .run("config")
        .stdout(
            """
            defaults.parallel = true                        # built-in config/defaults.toml:2
            defaults.timeout = 300                          # built-in config/defaults.toml:3
            backends.api.command = "http://127.0.0.1:1/v1"  # ~/.config/llm-mux/config.toml:2
            backends.api.model = "new"                      # lok.toml:2
            backends.api.api_key = "***"                    # ~/.config/llm-mux/config.toml:4
            """);
  }

  @Test
  void anUnknownKeyWarnsWithASuggestion() {
    lok.config("[defaults]\ntimout = 5")
        .run("backends")
        .exits(0)
        .says("warning: unknown key `timout`", "did you mean `timeout`?");
  }

  @Test
  void theTeamComesFromMarkersOrTheFlagAndChangesRoles() {
    lok.replying("a", "A").replying("b", "B").file("app.csproj", "");
    lok.config(
        "[roles.r]\nbackends = ['a']\n[teams.rust]\ndetect = ['Cargo.toml']\n[teams.net]\ndetect = ['*.csproj']\nroles.r.backends = ['b']");
    String workflow =
        "output = '{{ team }} {{ steps.q.output }}'\nsteps = [{ name = 'q', role = 'r', prompt = 'x' }]";
    run(workflow).prints("net B");
    run(workflow, "--team", "rust").prints("rust A");
    run(workflow, "--team", "rsut").exits(2).says("did you mean `rust`?");
    lok.run("teams").stdout("rust           Cargo.toml\nnet   current  *.csproj\n");
    lok.run("roles").stdout("r        first  b\ndefault  first  a, b  The default backends\n");
  }

  @Test
  void theEcosystemIsTheOneThatListsThisFolder() {
    lok.config(
        "[ecosystems.shop]\nknowledge = ['k']\nprojects.web.path = '/nowhere'\nprojects.api = { path = '~/../project', depends_on = ['web'] }");
    lok.file(
        "sub/w.toml",
        "output = '{{ ecosystem.name }} {{ ecosystem.current_project.name }} {{ project.name }}'\nsteps = [{ name = 'a', run = 'true' }]");
    lok.run("-C", "sub", "run", "-q", "w.toml").prints("shop api project");
    lok.run("ecosystems")
        .stdout(
            "shop\n  web           /nowhere\n  api  current  ~/../project  depends on web\n  - k\n");
  }

  @Test
  void initWritesAConfigWhoseCommentsAreValidAndNeverReplacesOne() {
    lok.run("init").exits(0);
    String uncommented = lok.read("lok.toml").replaceAll("(?m)^# (\\[|\\w+ = )", "$1");
    lok.file("lok.toml", uncommented).run("roles").exits(0).stderr("");
    lok.run("init").exits(2).says("already exists");
    assertThat(lok.read("lok.toml")).isEqualTo(uncommented).contains("\n[roles.reviewer]");
  }
}
