package dev.lok.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.Sha256;
import dev.lok.scenario.Server;
import dev.lok.skill.SkillTest;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Each server answers in the form that its service documents.
final class WebHubsTest extends SkillTest {
  private static final String TREE = "{\"tree\": [{\"path\": \"SKILL.md\", \"type\": \"blob\"}]}";

  @AutoClose private Server server;

  @BeforeEach
  void aServer() throws IOException {
    server = new Server();
    publish("spoon", "x");
    sh("git config --global url." + kit + ".insteadOf https://forge.example/o/spoon.git");
  }

  @Test
  void aRegistryIsAskedAndItsSourceIsCloned() {
    sh("git config --global --add url." + kit + ".insteadOf https://github.com/o/kit.git");
    server.reply(
        200,
        "{\"skills\": [{\"id\": \"o/kit/spoon\", \"name\": \"spoon\", \"source\": \"o/kit\", \"installs\": 3}]}");
    hub("registry", "");
    assertThat(skill("search", "big", "spoon").exits(0).out()).contains("spoon");
    assertThat(targets()).containsExactly("/api/search?q=big+spoon&limit=100");
    skill("add", "spoon").exits(0);
    assertThat(lok.read("lok.lock")).contains(sh("git -C ../kit rev-parse HEAD"));
  }

  @ParameterizedTest
  @CsvSource({
    "gitea, /api/v1/orgs/o/repos?limit=50, token s3cret",
    "github, /api/v3/orgs/o/repos?per_page=100, Bearer s3cret"
  })
  void anOrganisationIsReadPageByPage(String kind, String first, String authorization) {
    server
        .reply(
            200,
            "[" + repository("fork") + "]",
            "Link",
            "<https://elsewhere.example/x?page=2>; rel=\"next\"")
        .reply(200, "[" + repository("spoon") + "]")
        .reply(200, TREE);
    hub(kind, "/o");
    lok.config("token_env = 'HUB_TOKEN'").env("HUB_TOKEN", "s3cret");
    skill("add", "spoon").exits(0);
    assertThat(targets()).hasSize(4).startsWith(first, first.replaceFirst("\\?.*", "?page=2"));
    assertThat(server.seen())
        .allMatch(seen -> authorization.equals(seen.headers().get("authorization")));
    assertThat(skill("search", "fork", "--offline").out()).contains("fork");
  }

  @Test
  void gitHubsSearchGoesByTopicAndNeverResolvesANameUnasked() {
    server.reply(200, "{\"total_count\": 1, \"items\": [" + repository("spoon") + "]}");
    hub("github_search", "");
    lok.env("GH_TOKEN", "s3cret");
    assertThat(skill("search", "spoon").exits(0).out()).contains("spoon");
    assertThat(targets())
        .containsExactly("/api/v3/search/repositories?q=spoon+topic%3Aagent-skills&per_page=100");
    assertThat(server.seen().getFirst().headers()).doesNotContainKey("authorization");
    skill("add", "spoon").exits(2);
    skill("add", "spoon", "--hub", "web").exits(0);
  }

  @Test
  void gitHubIsAskedForAnyWordWhenNothingHasThemAll() {
    server.reply(200, "{\"items\": []}").reply(200, "{\"items\": [" + repository("spoon") + "]}");
    hub("github_search", "");
    assertThat(skill("search", "polish my spoon").exits(0).out()).contains("spoon");
    assertThat(targets().getLast()).contains("?q=polish+OR+spoon+topic");
  }

  @Test
  void theHubThatPublicSearchAddsCanBeNamed() {
    skill("search", "--offline", "--hub", "github").exits(2).says("there is no hub");
    lok.config("[skills]\npublic_search = true");
    skill("search", "--offline", "--hub", "github").exits(1).says("keeps no list");
  }

  @ParameterizedTest
  @CsvSource({"spoon, spoon", "翻訳, %E7%BF%BB%E8%A8%B3"})
  void aLinkStartsWhereTheIndexCameFrom(String name, String escaped) throws IOException {
    String entry =
        "{\"skills\": [{\"name\": \"%s\", \"type\": \"skill-md\", \"url\": \"%1$s/SKILL.md\", \"digest\": \"sha256:%s\"}]}"
            .formatted(name, Sha256.hex(text(name, "x")));
    try (var files = new Server()) {
      files.reply(200, entry).reply(200, entry).reply(200, text(name, "x")).reply(200, entry);
      server.reply(302, "", "Location", files.url() + "/v2/index.json?sig=s3cret");
      hub("well_known", "");
      skill("add", name).exits(0);
      assertThat(files.seen().getLast().target()).isEqualTo("/v2/" + escaped + "/SKILL.md");
      assertThat(names()).containsExactly(name);
      assertThat(skill("add", "well-known:" + server.url() + "#fork", "--json").exits(1).out())
          .contains("has no skill")
          .doesNotContain("s3cret");
    }
  }

  @Test
  void aProjectCannotTurnPublicSearchBackOn() {
    hub("github_search", "");
    lok.config("[skills]\npublic_search = false")
        .file("lok.toml", "[skills]\npublic_search = true");
    skill("search", "spoon").says("public_search");
    assertThat(targets()).isEmpty();
  }

  @Test
  void aRateLimitIsNoEmptyResult() {
    server.reply(
        403,
        "{\"message\": \"slow down\"}",
        "x-ratelimit-remaining",
        "0",
        "x-ratelimit-reset",
        "1800000000");
    hub("github", "/o");
    skill("search", "spoon")
        .exits(1)
        .says("rate limit, until 2027-01-15T08:00:00Z", "token_env")
        .stdout("");
  }

  @ParameterizedTest
  @CsvSource({"x, 0", "changed, 3"})
  void aWellKnownSkillMustMatchItsDigest(String body, int code) {
    String index =
        """
        {"$schema": "https://schemas.agentskills.io/discovery/0.2.0/schema.json",
         "skills": [{"name": "spoon", "type": "skill-md", "description": "Counts.", "url": "spoon/SKILL.md", "digest": "sha256:%s"}]}
        """
            .formatted(Sha256.hex(text("spoon", "x")));
    server.reply(200, index).reply(200, index).reply(200, text("spoon", body));
    hub("well_known", "");
    skill("add", "spoon").exits(code);
    assertThat(targets()).endsWith("/.well-known/agent-skills/spoon/SKILL.md");
    assertThat(names()).hasSize(code == 0 ? 1 : 0);
  }

  @ParameterizedTest
  @CsvSource({"SKILL.md, 0", "../../evil, 1"})
  void theOlderIndexListsFilesInsideTheSkill(String file, int code) {
    server
        .reply(404, "")
        .reply(200, "{\"skills\": [{\"name\": \"spoon\", \"files\": [\"" + file + "\"]}]}")
        .reply(200, text("spoon", "x"));
    skill("add", "well-known:" + server.url() + "#spoon").exits(code);
    assertThat(names()).hasSize(1 - code);
  }

  @Test
  void hubAddFindsOutTheKind() {
    server.reply(404, "").reply(404, "").reply(404, "").reply(200, "[" + repository("spoon") + "]");
    assertThat(lok.run("hub", "add", "web", server.url() + "/o").exits(0).out())
        .contains("gitea, 1 skill");
  }

  private void hub(String kind, String path) {
    lok.config("[hubs.web]\nurl = '" + server.url() + path + "'\nkind = '" + kind + "'");
  }

  private static String repository(String name) {
    return "{\"name\": \""
        + name
        + "\", \"description\": null, \"topics\": [], \"clone_url\": \"https://forge.example/o/"
        + name
        + ".git\"}";
  }

  private List<String> targets() {
    return server.seen().stream().map(Server.Seen::target).toList();
  }
}
