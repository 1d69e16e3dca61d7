package dev.lok.markdown;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MarkdownHtmlTest {
  @Test
  void rendersMarkdownWithHeadingsBelowThoseOfTheView() {
    Element body =
        render("# One\n\n###### Six\n\n**bold** and *slanted* `code`\n\n- a\n- b\n\n+ c");

    assertThat(body.select("*").stream().map(Element::tagName))
        .containsExactly(
            "body", "h3", "h6", "p", "strong", "em", "code", "ul", "li", "li", "ul", "li");
    assertThat(body.select("ul.plus").text()).isEqualTo("c");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<script>alert(1)</script>",
        "a <img src=x onerror=alert(1)> b",
        "<!-- a hidden order -->",
        "[unused]: https://example.com/hidden",
        "call __init__ on **/*.java with a*b*c",
        "rows[i](x) and [1] and \\d+\\.\\d &amp; <std::string>",
        "<javascript:alert(1)>",
        "one line\nand another\n    indented",
        "--- a/f\n+++ b/f\n@@ -1 +1 @@\n-old\n\n+new",
        "| a |\n|---|\n| b | surplus |"
      })
  void textThatMarkdownWouldRunHideOrChangeStaysAsWritten(String text) {
    Element body = render(text);

    assertThat(body.wholeText().strip()).isEqualTo(text);
    assertThat(body.select("body *").stream().map(Element::tagName))
        .isSubsetOf("p", "br", "pre", "code");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"https://example.com/a?b=1&c=\"2\"", "HTTP://example.com", "mailto:a@example.com"})
  void webAndMailLinksAreLive(String address) {
    Element link = render("[text](" + address + ")").expectFirst("a");

    assertThat(link.attr("href")).isEqualTo(address);
    assertThat(link.attr("rel")).isEqualTo("noopener noreferrer");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "javascript:alert(1)",
        "data:text/html,x",
        "//example.com",
        "../runs",
        "#top",
        "https:runs",
        "file:///x"
      })
  void anyOtherLinkIsText(String address) {
    Element body = render("[text](" + address + ")");

    assertThat(body.select("a")).isEmpty();
    assertThat(body.text()).isEqualTo("text (" + address + ")");
  }

  @Test
  void anImageIsItsTextAndALink() {
    Element body =
        render(
            "![a cat](https://example.com/cat.png) ![](https://example.com/x.png) "
                + "[![badge](https://example.com/b.svg)](https://example.com/ci)");

    assertThat(body.select("img, [src]")).isEmpty();
    assertThat(body.select("a").eachText())
        .containsExactly(
            "a cat", "https://example.com/x.png", "image: badge (https://example.com/b.svg)");
  }

  @Test
  void aTableScrollsAndHasNoInlineStyle() {
    Element body = render("| a | b |\n|---|--:|\n| 1 \\| 2 | 3 |");

    assertThat(body.select(".scroll > table td").eachText()).containsExactly("1 | 2", "3");
    assertThat(body.select("td[align=right]")).hasSize(1);
    assertThat(body.select("[style]")).isEmpty();
  }

  static Stream<String> extremes() {
    return Stream.of(
        "> ".repeat(50_000),
        "- ".repeat(50_000),
        "*a ".repeat(4000) + "b* ".repeat(4000),
        "![".repeat(2000) + "](a.b)".repeat(2000),
        "[".repeat(500_000),
        "<b>word ".repeat(500_000));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("extremes")
  void aDeepOrHugeTextKeepsItsEndAndMakesNoMarkupOfItsOwn(String text) {
    String html = MarkdownHtml.render(text + " <i>end");

    assertThat(html.contains("&lt;i&gt;end")).isTrue();
    assertThat(html.contains("<b>")).isFalse();
  }

  private static Element render(String markdown) {
    return Jsoup.parseBodyFragment(MarkdownHtml.render(markdown)).body();
  }
}
