package dev.lok.hub;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import dev.lok.scenario.Server;
import dev.lok.skill.SkillTest;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class OrganisationTest extends SkillTest {
  private static final String WITH = tree("", "README.md", "skills/a/SKILL.md");
  private static final String WITHOUT = tree("", "NOT-SKILL.md", "node_modules/x/SKILL.md");

  @AutoClose private Server server;

  @BeforeEach
  void aServer() throws IOException {
    server = new Server();
  }

  @ParameterizedTest
  @CsvSource({"github, pushed_at, /api/v3", "gitea, updated_at, /api/v1"})
  void aRepositoryIsAskedAboutOnceForEachPush(String kind, String time, String api) {
    String list = list("a", "b").replace("pushed_at", time);
    server.reply(200, list).reply(200, WITH).reply(200, WITHOUT);
    server.reply(200, list);
    server.reply(200, list.replace("Monday", "Friday")).reply(200, WITHOUT).reply(200, WITH);
    hub(kind);
    assertThat(listed(search())).containsExactly("a");
    assertThat(server.seen().getLast().target())
        .isEqualTo(api + "/repos/o/b/git/trees/release%2F1?recursive=true");
    assertThat(listed(search())).containsExactly("a");
    assertThat(server.seen()).hasSize(4);
    assertThat(listed(search())).containsExactly("b");
  }

  @Test
  void aRepositoryThatIsNamedIsLookedAtAgain() {
    server.reply(200, list("x")).reply(200, WITHOUT).reply(200, list("x")).reply(200, WITH);
    hub("gitea");
    assertThat(listed(search())).isEmpty();
    assertThat(listed(skill("search", "x", "--json"))).containsExactly("x");
  }

  @Test
  void aFailedRequestHidesNothingAndIsMadeAgain() {
    server.reply(200, list("a", "b", "c", "empty")).reply(500, "").reply(200, "<html>");
    server.reply(200, WITHOUT).reply(409, "{}");
    server.reply(200, list("a", "b", "c", "empty")).reply(200, WITHOUT);
    hub("github");
    assertThat(
            listed(
                search()
                    .says("`a`, which may not contain a skill", "HTTP 500", "no list of files")))
        .containsExactly("a", "b");
    assertThat(listed(search())).isEmpty();
    assertThat(server.seen()).hasSize(8);
  }

  @ParameterizedTest
  @CsvSource({"429, 50, slow down", "403, 0, no", "403, 50, a secondary rate limit", "200, 10, ''"})
  void requestsEndAtTheRateLimit(int status, String left, String message) {
    server
        .reply(200, list("a", "b", "c"))
        .reply(
            status,
            tree("\"message\": \"" + message + "\",", "SKILL.md"),
            "x-ratelimit-remaining",
            left);
    hub("github");
    assertThat(listed(search().says("`b`, `c`, which", "rate limit")))
        .containsExactly("a", "b", "c");
    assertThat(server.seen()).hasSize(2);
  }

  @Test
  void aLargeOrganisationIsLookedThroughOverSeveralSearches() {
    String list = list(IntStream.range(0, 107).mapToObj(i -> "r" + i).toArray(String[]::new));
    server.reply(200, list);
    IntStream.range(0, 100).forEach(_ -> server.reply(200, WITHOUT));
    server.reply(200, list).reply(200, WITHOUT);
    hub("github");
    assertThat(listed(search().says("`r104` and 2 more", "next search"))).hasSize(7);
    assertThat(listed(search())).isEmpty();
    assertThat(server.seen()).hasSize(109);
  }

  @Test
  void aLongTreeIsPagedWhereItCanBeAndOtherwiseReported() {
    String page = tree("\"truncated\": true, \"page\": 1,", "x");
    server.reply(200, list("a", "b", "cut")).reply(200, page).reply(200, WITH);
    server.reply(200, page).reply(200, "{\"tree\": null, \"truncated\": false}");
    server.reply(200, tree("\"truncated\": true,", "x"));
    hub("gitea");
    assertThat(listed(search().says("`cut`", "too many files"))).containsExactly("a", "cut");
    assertThat(server.seen().get(2).target()).endsWith("?recursive=true&page=2");
  }

  @ParameterizedTest
  @CsvSource({"SKILL.md, file, 1, false", "README.md, file, 0, false", "skills, dir, 1, true"})
  void withNoTreeTheTopFolderDecidesWhatItCan(String name, String type, int count, boolean warns) {
    server.reply(200, list("a")).reply(404, "");
    server.reply(200, "[{\"name\": \"" + name + "\", \"type\": \"" + type + "\"}]");
    hub("gitea");
    Ending ending = search();
    assertThat(listed(ending)).hasSize(count);
    assertThat(ending.out().contains("may not contain a skill")).isEqualTo(warns);
  }

  private void hub(String kind) {
    lok.config("[hubs.web]\nurl = '" + server.url() + "/o'\nkind = '" + kind + "'");
  }

  private Ending search() {
    return skill("search", "--json").exits(0);
  }

  private static List<String> listed(Ending search) {
    return search.json().get("skills").items().stream()
        .map(skill -> skill.get("name").string())
        .toList();
  }

  private static String list(String... names) {
    return Stream.of(names)
        .map(
            name ->
                """
                {"name": "%s", "default_branch": "release/1", "pushed_at": "Monday", "clone_url": "https://forge.example/o/%1$s.git"}"""
                    .formatted(name))
        .collect(joining(",", "[", "]"));
  }

  private static String tree(String fields, String... paths) {
    return Stream.of(paths)
        .map(path -> "{\"type\": \"blob\", \"path\": \"" + path + "\"}")
        .collect(joining(",", "{" + fields + "\"tree\": [", "]}"));
  }
}
