package dev.lok.edit;

import static dev.lok.edit.ProjectFolder.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.scenario.Noise;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChangeSetTest {
  @TempDir Path root;

  private void apply(String answer) {
    ChangeSet.of(answer, new EditRoot(root, root)).writeTo(root);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      Use {this}:¶```json¶{'edits': [{'file': 'f.md', 'old': 'b', 'new': 'B'}]}¶```                         → a¶B¶c¶
      [{'path': 'f.md', 'old': 'a', 'new': 'A'}] and {'file': 'f.md', 'old': 'c\\n', 'new': ''}             → A¶b¶
      {'edits': [{'file': 'f.md', 'content': 'all'}]}                                                       → all¶
      1. `f.md`:¶   ```¶   <<<<<<< SEARCH¶   b¶   =======¶   B¶   >>>>>>> REPLACE¶   ```                     → a¶B¶c¶
          Now in `f.md`:¶------- SEARCH¶b¶=======¶B¶+++++++ REPLACE                                             → a¶B¶c¶
          1. Edit:¶   ```diff¶   --- a/f.md¶   +++ b/f.md¶   @@¶   -b¶   +B¶   ```                               → a¶B¶c¶
          ### 2. `f.md` (updated)¶```¶x¶```¶¶### Node.js¶```bash¶npm test¶```                                   → x¶
          ```¶# f.md¶x¶```                                                                                      → x¶
          {'edits': []}                                                                                         → a¶b¶c¶
      ```diff¶diff --git a/f.md b/f.md¶--- a/f.md¶+++ b/f.md¶@@ -90,7 +90,7 @@¶ a ¶-b¶+B¶¶```¶- a note      → a¶B¶c¶
      --- f.md¶+++ f.md¶@@¶-a¶+A¶@@¶-c¶+C¶\\ No newline at end of file                                      → A¶b¶C
      f.md¶```¶<<<<<<< SEARCH¶a¶=======¶```sh¶>>>>>>> REPLACE¶¶<<<<<<< SEARCH¶c¶=======¶>>>>>>> REPLACE¶``` → ```sh¶b¶
      ```md¶f.md¶<<<<<<< SEARCH¶b¶=======¶B¶>>>>>>> REPLACE¶```                                             → a¶B¶c¶
      Here:¶¶**f.md**¶```md¶new¶```json¶{'old': 1}¶```¶end¶```¶Done.                                        → new¶```json¶{'old': 1}¶```¶end¶
      ````md f.md¶```¶inner¶```¶````                                                                        → ```¶inner¶```¶
      f.md¶```¶b¶```¶¶becomes {'file': 'f.md', 'old': 'b', 'new': 'B'}                                      → a¶B¶c¶
      """)
  void readsEditsAsModelsWriteThem(String answer, String result) throws IOException {
    Files.writeString(root.resolve("f.md"), "a\nb\nc\n");
    apply(text(answer));
    assertThat(root.resolve("f.md")).content().isEqualTo(text(result));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      I would change nothing.                                               → holds no edit
      {'file': 'f.md', 'old': 'e', 'new': 'x'}                              → more than once, on lines 1, 2
      {'file': 'f.md', 'old': 'let there = 3', 'new': 'x'}                  → nearest match is at line 2:¶| let three = 3
      {'file': 'f.md', 'old': '', 'new': 'x'}                               → exists
      {'file': 'g.md', 'old': 'a', 'new': 'x'}                              → no file g.md
      {'edits': [{'file': 'f.md', 'old': 'one', 'new': '1'}, {'file': 'f    → malformed or cut off
      f.md¶```¶1¶# g() unchanged¶```                                        → placeholder
          f.md¶```¶1¶...¶```                                                    → placeholder
          f.md¶```¶-one¶+1¶```                                                  → needs its --- and +++
          ```diff¶--- /dev/null¶+++ b/g.md¶@@¶+x = f(                           → cut off
          --- a/f.md¶+++ b/f.md¶@@¶-one¶+1¶¶lost¶-let three = 3                 → starts with none of
          {'edits': []}¶And create `g.md`:¶```¶x¶```                            → unclear whether
          f.md¶```¶one                                                          → cut off
      f.md¶<<<<<<< SEARCH¶one¶=======¶1                                     → cut off
      f.md¶```¶1¶// ... rest of the file unchanged¶```                      → placeholder
      f.md¶```¶1¶# rest unchanged¶```                                       → placeholder
      f.md¶```¶Run:¶```¶make¶```¶More.¶```                                  → longer fence
      --- a/f.md¶+++ b/f.md¶@@¶-one¶let three = 3¶+more                     → starts with none of
      {'file': 'a/../f.md', 'old': 'one', 'new': '1'}                       → not a path inside
      {'file': '/outside', 'old': '', 'new': '1'}                           → outside the project
      {'file': 'out/new', 'old': '', 'new': '1'}                            → outside the project
      {'file': 'sub/.GIT/config', 'old': '', 'new': '1'}                    → belongs to git
      {'file': 'hooks/new', 'old': '', 'new': '1'}                          → belongs to git
      """)
  void refuses(String answer, String reason) throws IOException {
    Files.writeString(root.resolve("f.md"), "one\nlet three = 3\n");
    Files.createSymbolicLink(root.resolve("out"), Path.of("../elsewhere"));
    Files.createSymbolicLink(root.resolve("hooks"), Path.of(".git/hooks"));
    assertThatThrownBy(() -> apply(text(answer)))
        .isInstanceOf(DiagnosticException.class)
        .hasMessageContaining(text(reason));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, ''",
    "UTF-8, \uFEFF",
    "UTF-16LE, \uFEFF",
    "UTF-16BE, \uFEFF",
    "windows-1252, ''"
  })
  void bytesOutsideTheEditDoNotChange(String charset, String mark) throws IOException {
    Files.write(
        root.resolve("f"),
        (mark + "é\nold\r\nkept\nold too\r\nlast").getBytes(Charset.forName(charset)));
    apply(text("{'file': 'f', 'old': 'old\\nkept\\nold too', 'new': 'nëw\\nmore\\nkept\\nend'}"));
    assertThat(root.resolve("f"))
        .hasBinaryContent(
            (mark + "é\nnëw\r\nmore\r\nkept\nend\r\nlast").getBytes(Charset.forName(charset)));
  }

  @Test
  void anyAnswerGivesEditsOrAnError() throws IOException {
    Files.writeString(root.resolve("f.md"), "a\r\nb\n\nc");
    var random = new Random(6);
    int read = 0;
    for (int i = 0; i < 20_000; i++) {
      String answer =
          Noise.of(
              random,
              9,
              "f.md\n",
              "```\n",
              "```diff\n",
              "--- a/f.md\n+++ b/f.md\n@@\n",
              "--- a/f.md\n+++ /dev/null\n",
              "@@\n",
              "-a\n",
              "+x\n",
              " b\n",
              "\n",
              "\\ x\n",
              "<<<<<<< SEARCH\n",
              "=======\n",
              ">>>>>>> REPLACE\n",
              "c\n",
              "--- a/f.md\n+++ b/f.md\n@@\n-a\n+x\n",
              "f.md\n<<<<<<< SEARCH\nc\n=======\n",
              "*** Begin Patch\n*** Update File: f.md\n",
              "*** End Patch\n",
              "diff --git a/f.md b/g.md\n",
              "rename from f.md\nrename to g.md\n",
              "{\"file\": \"f.md\", \"old\": \"",
              "\", \"new\": \"",
              "\"}",
              "\0",
              "b");
      try {
        read += ChangeSet.of(answer, new EditRoot(root, root)).diff().isEmpty() ? 0 : 1;
      } catch (DiagnosticException e) {
        assertThat(e.firstError().help()).as(answer).isEqualTo("no file was changed");
      }
    }
    assertThat(read).isGreaterThan(100);
  }
}
