package dev.lok.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.skill.SkillTest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class SearchTest extends SkillTest {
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

  private void described(String name, String description) {
    lok.file(
        "../kit/s" + name.hashCode() + "/SKILL.md",
        text(name, "x").replace("Counts spoons.", description));
  }

  private void hub() {
    commit();
    lok.run("hub", "add", "team", kit).exits(0);
  }

  private List<String> found(String query) {
    return skill("search", "--json", "--offline", query)
        .exits(0)
        .json()
        .get("skills")
        .items()
        .stream()
        .map(skill -> skill.get("name").string())
        .toList();
  }
}
