package dev.lok.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class SearchTest extends MadeUpHubTest {
  @Test
  void anyWordMatchesAndMoreWordsRankHigher() {
    described("invoice", "Counts money.");
    described("mailer", "Sends invoices to clients.");
    described("analysis", "Merges an answer for me.");
    hub();
    assertThat(found("can you send me an invoice?")).containsExactly("mailer", "invoice");
    assertThat(found("invoice")).containsExactly("invoice", "mailer");
    assertThat(found("an")).containsExactly("analysis");
    assertThat(found("mo client")).containsExactly("mailer");
    assertThat(found("\" * NEAR(")).isEmpty();
  }

  @Test
  void aWordIsFoundInAnyScript() {
    described("ja", "会議のPDF議事録を要約します。データも。");
    described("ja2", "議事堂を案内します。");
    described("zh", "把文档翻译成中文");
    described("ko", "회의록을 요약합니다");
    described("th", "สรุปรายงานการประชุม");
    described("hi", "किताब का अनुवाद");
    described("hi2", "कुतुब मीनार");
    described("ar", "تَرْجَمَة النصوص");
    described("de", "Prüft die Straße");
    described("el", "Οδός");
    described("tr", "İstanbul");
    hub();
    assertThat(found("議事録")).containsExactly("ja", "ja2");
    """
    要約します ja, pdf ja, ﾃﾞｰﾀ ja, ＰＤＦ ja, 翻译 zh, 请帮我翻译这个 zh, 把 zh, 文 zh, 회의록 ko, ประชุม th, \
    किताब hi, ترجمة ar, STRASSE de, pruft de, pru\u0308ft de, ΟΔΟΣ el, istanbul tr"""
        .transform(table -> List.of(table.split(", ")))
        .forEach(
            row ->
                assertThat(found(row.split(" ", -1)[0]))
                    .as(row)
                    .containsExactly(row.split(" ", -1)[1]));
  }

  @ParameterizedTest
  @CsvSource({
    "翻訳, 翻訳",
    "अनुवाद, अनुवाद",
    "café, cafe\u0301",
    "cafe\u0301, CAFÉ",
    "データ・整理, ﾃﾞｰﾀ･整理",
    "می\u200Cخوانم, میخوانم",
    "🥄, 🥄",
    "c++, C++"
  })
  void aNameIsFoundAndAddedHoweverItIsTyped(String name, String typed) {
    described(name, "Counts.");
    described("other", "Counts.");
    hub();
    assertThat(found(typed)).startsWith(name);
    skill("add", typed, "--accept-risk").exits(0);
    assertThat(names()).containsExactly(name);
  }

  @Test
  void anAccentMayBeEncodedEitherWayInLaterCommands() {
    described("café", "Brews.");
    described("cafe", "Pours.");
    hub();
    skill("add", kit, "--skill", "cafe\u0301").exits(0);
    assertThat(skill("show", "cafe\u0301").exits(0).out()).contains("Brews.");
  }

  @Test
  void theLockShowsANameAndOneThatEscapesItStillHolds() {
    described("翻訳", "Counts.");
    hub();
    skill("add", "翻訳").exits(0);
    assertThat(lok.read("lok.lock")).contains("name = \"翻訳\"");
    assertThat(sh("find ~/.local/state -type f -exec cat {} +")).contains("u7ffb");
    String escaped = lok.read("lok.lock").replace("翻訳", "\\u7ffb\\u8a33");
    lok.file("lok.lock", escaped);
    skill("install").exits(0);
    skill("verify").exits(0);
    assertThat(lok.read("lok.lock")).isEqualTo(escaped);
  }

  @Test
  void aNameCountsAboveADescriptionAndThatAboveABody() {
    described("a", "Counts.", "Water the fern. ".repeat(9));
    described("b", "Waters a fern.");
    described("fern-care", "Counts.");
    described("other", "Counts.", "Prune the roses.");
    hub();
    assertThat(found("ferns")).startsWith("fern-care", "b").doesNotContain("other");
    assertThat(found("roses")).containsExactly("other");
  }

  @Test
  void aWordIsFoundAsPeopleTypeIt() {
    described("deck", "Builds presentation slides.");
    described("cluster", "Writes Kubernetes manifests.");
    described("sharp", "Tests C# code.");
    described("plus", "Reviews C++17 code.");
    described("plain", "Reviews C code from example.net.");
    described("runtime", "Hosts ASP.NET services.");
    described("next", "Routes in Next.js.");
    described("office", "Opens PostScript.");
    described("gate", "Adds authentication.");
    hub();
    """
    help me with a presentaton please=deck, rpesentation=deck, presnetaton=deck, sildes=deck, \
    powerpoint=deck, slideshows=deck, k8s=cluster, kubernets=cluster, kuber=cluster, C#=sharp, \
    csharp=sharp, Ｃ＃=sharp, c++=plus, cpp=plus, .NET=runtime, dotnet=runtime, nextjs=next, \
    post script=office, I can't log in=gate"""
        .transform(table -> List.of(table.split(", ")))
        .forEach(
            row ->
                assertThat(found(row.split("=", -1)[0]))
                    .as(row)
                    .containsExactly(row.split("=", -1)[1]));
    assertThat(found("mode")).as("a short word is not changed into another").isEmpty();
  }

  @Test
  void weakMatchesAfterTheHundredthAreLeftOut() {
    for (int i = 0; i < 100; i++) {
      described("fern-pot-" + i, "Counts ferns in a pot.");
    }
    described("weak", "Counts.  Also a pot.");
    hub();
    assertThat(found("fern pot")).hasSize(100).doesNotContain("weak");
  }

  @Test
  void aQueryIsNeverSyntax() {
    described("one", "Counts forks.");
    described("two", "Counts spoons.");
    hub();
    for (String query :
        List.of(
            "forks NOT spoons", "name:forks AND ^spoons", "\"forks -spoons", "{forks}\0spoons*")) {
      assertThat(found(query)).as(query).containsExactlyInAnyOrder("one", "two");
    }
    assertThat(found("'); DROP TABLE stems; -- \u0301")).isEmpty();
  }

  @Test
  void theScoreBreaksTiesAndNothingElse() {
    lok.file(
        "../kit/index.json",
        """
        [{"name": "a", "description": "Counts forks.", "repo": "x/a", "stars": 1},
         {"name": "b", "description": "Counts the forks well.", "repo": "x/b", "stars": 9000},
         {"name": "fork-count", "description": "Counts forks.", "repo": "x/c", "stars": 0}]""");
    hub();
    assertThat(found("forks")).containsExactly("fork-count", "b", "a");
  }

  @Test
  void copiesAreOneResultAndNamesakesAreNot() {
    described("same", "Counts forks.");
    described("namesake", "Counts forks.", "Ours.");
    hub();
    sh(
        "cp -r ../kit ../other; cd ../other; sed -i 's/Ours/Theirs/; 2s/$/\\nlicense: MIT/' */SKILL.md");
    sh("cd ../other; git commit -qam change; mkdir ../list");
    lok.file("../list/index.json", "[{\"name\": \"same\", \"repo\": \"" + kit + "\"}]");
    lok.run("hub", "add", "other", "file://" + lok.path("../other")).exits(0);
    for (List<Json> results : List.of(results("forks"), results())) {
      assertThat(names(results)).containsExactlyInAnyOrder("same", "namesake", "namesake");
      Json same = results.get(names(results).indexOf("same"));
      assertThat(same.get("also_in").texts()).hasSize(1).doesNotContain(same.get("hub").string());
    }
    lok.run("hub", "add", "list", lok.path("../list").toString()).exits(0);
    assertThat(results("same", "--hub", "list,team"))
        .singleElement()
        .satisfies(same -> assertThat(same.get("hub").string()).isEqualTo("team"))
        .satisfies(same -> assertThat(same.get("also_in").texts()).containsExactly("list"));
  }
}
