package dev.lok.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.Test;

class MemoryTest extends ScenarioTest {
  private Ending store(String json) {
    return run(
        "steps = [{ name = 's', type = 'store', prompt = '{{ arg.1 }}' }]",
        "--",
        json.replace('`', '"'));
  }

  private Json list() {
    return lok.run("memory", "list", "--json").exits(0).json();
  }

  @Test
  void storingTwiceUpdatesAndAnEntityKeepsItsHistory() {
    String json =
        "Here: {`facts`: [{`fact`: `Uses Redis.`, `confidence`: 0.5}], `relationships`: [{`from`: `api`, `to`: `db`, `type`: `shares_db`}],"
            + " `entities`: [{`entity_type`: `dependency`, `entity_name`: `rails`, `properties`: {`version`: `7`, `group`: `web`}}]}";
    store(json).prints("Stored 1 fact, 1 relationship and 1 entity");
    store(
            json.replace("Redis.", "redis")
                .replace("0.5", "0.9")
                .replace("`7`, `group`: `web`", "`8`"))
        .exits(0);
    assertThat(list().get("facts").items())
        .singleElement()
        .extracting(fact -> fact.get("confidence").display())
        .isEqualTo("0.9");
    assertThat(list().get("entities").get(0).get("history").items())
        .extracting(change -> change.get("value").string())
        .containsExactly("7", "web", "8");
    run("steps = [{ name = 'a', run = 'echo {{ memory.entities[0].properties }} {{ memory.relationships[0].to }}' }]")
        .prints("{\"version\":\"8\",\"group\":\"web\"} db");
  }

  @Test
  void searchStemsAndTakesAnyTextAndForgetForgets() {
    store(
            "{`facts`: [{`fact`: `Deploys with PostgreSQL'); DROP TABLE memories;--`}, {`fact`: `Caches pages`}]}")
        .exits(0);
    assertThat(lok.run("memory", "search", "deploying", "postgres").exits(0).out())
        .contains("DROP TABLE")
        .doesNotContain("Caches");
    assertThat(lok.run("memory", "search", "\"a* NEAR( OR -").exits(0).out()).startsWith("Nothing");
    lok.run("memory", "forget", "1").exits(0);
    lok.run("memory", "forget", "1").exits(2);
    assertThat(list().get("facts").items()).hasSize(1);
    lok.sh("cat ~/.local/share/lok/* | grep -ai postgres").exits(1);
  }

  @Test
  void whatCannotBeStoredIsSaid() {
    store("No JSON here").exits(1).says("no JSON object");
    store("{`facts`: [{`text`: `a`}]}").exits(1).says("facts[0] has no `fact`");
    store("{`facts`: [{`text`: `a`}, {`fact`: `b`}]}")
        .exits(0)
        .says("facts[0] has no `fact`, so it is not stored");
  }

  @Test
  void anEcosystemSharesOneMemoryAndOtherProjectsDoNot() {
    lok.config("[ecosystems.shop.projects]\napi.path = '" + lok.path(".") + "'\nweb.path = '~/web'")
        .file("~/web/lok.toml", "")
        .file("~/other/lok.toml", "")
        .file("package.json", "{\"name\": \"spoons\"}")
        .replying(
            "m",
            "{\"facts\": [{\"fact\": \"Counts spoons\", \"source\": \"package.json\", \"confidence\": 1}]}");
    lok.run("run", "discover").exits(0);
    lok.run("run", "discover").exits(0);
    assertThat(lok.prompts("m").getLast()).contains("\"name\": \"spoons\"", "- Counts spoons");
    lok.run("-C", "~/web", "memory", "list").prints("1  fact  api  Counts spoons  (package.json)");
    assertThat(lok.run("-C", "~/other", "memory", "search", "spoons").out()).startsWith("Nothing");
  }
}
