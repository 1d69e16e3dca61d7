package dev.lok.git.diff;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.git.FileDiff;
import dev.lok.html.HtmlTemplate;
import dev.lok.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;

class SideBySideDiffTest {
  @Test
  void numbersBothSidesAndMarksTheChangedWords() {
    Document page =
        show(
            SideBySideDiff.of(
                """
                diff --git a/a.py b/a.py
                --- a/a.py
                +++ b/a.py
                @@ -7,3 +9,4 @@ def total():
                 start
                -  return price * count + fee
                +  return cost * count + sales tax
                +more
                 end
                """));

    assertThat(texts(page, ".diff-old .diff-number")).containsExactly("7", "8", "9");
    assertThat(texts(page, ".diff-new .diff-number")).containsExactly("9", "10", "11", "12");
    assertThat(texts(page, "del code")).containsExactly("  return price * count + fee");
    assertThat(texts(page, "del mark")).containsExactly("price", "fee");
    assertThat(texts(page, "ins mark")).containsExactly("cost", "sales tax");
    assertThat(page.select("summary").text()).isEqualTo("a.py +2 -1");
    assertThat(texts(page, ".diff-gap")).containsExactly("6 unchanged lines · def total():");
  }

  @Test
  void aRewrittenLineHasNoMarks() {
    assertThat(change("one two three\n", "four five six\n").select("mark")).isEmpty();
  }

  @Test
  void saysWhatHappenedToAFileWithNoLines() {
    Document page =
        show(
            SideBySideDiff.of(
                """
                diff --git a/old name b/new name
                similarity index 100%
                rename from old name
                rename to new name
                diff --git a/run.sh b/run.sh
                old mode 100644
                new mode 100755
                diff --git a/logo.png b/logo.png
                deleted file mode 100644
                Binary files a/logo.png and /dev/null differ
                diff --git a/empty b/empty
                new file mode 100755
                """));

    assertThat(page.select(".diff-file").eachText())
        .containsExactly(
            "new name renamed from old name",
            "run.sh ordinary file → executable",
            "logo.png deleted Not shown: a binary file.",
            "empty new executable");
  }

  @Test
  void findsEveryFileOfADiffThatLokWrote() {
    Document page =
        show(
            SideBySideDiff.of(
                """
                --- a/one
                +++ b/one
                @@ -1 +1 @@
                --- a/decoy
                +++ b/decoy
                @@ -9 +9,2 @@
                 same
                +more
                --- /dev/null
                +++ b/logo.png
                Binary files differ
                diff --git a/run.sh b/run.sh
                old mode 100644
                new mode 100755
                --- a/run.sh
                +++ b/run.sh
                --- /dev/null
                +++ b/empty file
                --- a/two
                +++ /dev/null
                @@ -1 +0,0 @@
                -gone
                """));

    assertThat(page.select("summary").eachText())
        .containsExactly(
            "one +2 -1",
            "logo.png new",
            "run.sh ordinary file → executable",
            "empty file new",
            "two deleted +0 -1");
    assertThat(texts(page, "del code")).containsExactly("-- a/decoy", "gone");
    assertThat(page.text()).contains("Not shown: a binary file.");
  }

  @Test
  void showsAMissingNewline() {
    Document page = change("last\n", "last");

    assertThat(texts(page, "ins .diff-note")).containsExactly("no newline at the end");
    assertThat(page.select("del .diff-note")).isEmpty();
  }

  @Test
  void showsACarriageReturnWhereItIsTheChange() {
    assertThat(texts(change("a\n", "a\r\n"), "ins code")).containsExactly("a‹CR›");
    Document windows = change("a\r\n", "b\r\n");
    assertThat(texts(windows, "code")).containsExactly("a", "b");
    assertThat(texts(windows, ".diff-tag")).containsExactly("CRLF");
  }

  @Test
  void hiddenCharactersAndMarkupAreShownAsText() {
    String line = "<img src=x>\u202E\u200B a\u00A0b\u001B\u3164";
    Document page = show(SideBySideDiff.of(List.of(FileDiff.between("", "x\u202Ey", "", line))));

    assertThat(texts(page, ".diff-hidden"))
        .containsExactly("‹U+202E›‹U+200B›", "‹U+00A0›", "‹U+001B›‹U+3164›");
    assertThat(texts(page, ".diff-path")).containsExactly("x‹U+202E›y");
    assertThat(page.select("img")).isEmpty();
    assertThat(page.select("ins code").text()).startsWith("<img src=x>");
  }

  @Test
  void saysHowMuchOfALongLineIsCut() {
    Document page = change("a ".repeat(50_000) + "\n", "b ".repeat(50_000) + "\n");

    assertThat(texts(page, "ins .diff-note")).containsExactly("cut: 98000 more characters");
  }

  @Test
  void windowsShowEveryLineOnce() {
    String lines = IntStream.range(0, 25).mapToObj(n -> "line " + n + "\n").collect(joining());
    var diff =
        SideBySideDiff.of(
            List.of(
                FileDiff.between("a", "a", "old\n", lines), FileDiff.between("", "b", "", lines)));

    var seen = new ArrayList<String>();
    for (int row = 0; row < diff.lineCount(); row += 7) {
      seen.addAll(texts(render(diff.toJson(row, 7)), "ins code"));
    }

    assertThat(diff.lineCount()).isEqualTo(52);
    assertThat(seen).isEqualTo((lines + lines).lines().toList());
    assertThat(texts(render(diff.toJson(7, 7)), ".diff-tag")).containsExactly("continued");
  }

  @Test
  void textThatIsNoDiffIsReported() {
    assertThat(show(SideBySideDiff.of("nonsense")).text()).contains("lok cannot read its diff");
    assertThat(SideBySideDiff.of("").lineCount()).isZero();
  }

  private static Document change(String before, String after) {
    return show(SideBySideDiff.of(List.of(FileDiff.between("a", "a", before, after))));
  }

  private static Document show(SideBySideDiff diff) {
    return render(diff.toJson(0, Integer.MAX_VALUE));
  }

  private static Document render(Json window) {
    return Jsoup.parse(HtmlTemplate.render("diff-alone.html", Json.object().with("diff", window)));
  }

  private static List<String> texts(Document page, String selector) {
    return page.select(selector).stream().map(Element::wholeText).toList();
  }
}
