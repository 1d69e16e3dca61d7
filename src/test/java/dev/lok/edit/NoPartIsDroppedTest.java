package dev.lok.edit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NoPartIsDroppedTest {
  private static final String FIRST_EDIT = "f.py¶<<<<<<< SEARCH¶one¶=======¶1¶>>>>>>> REPLACE¶¶";

  private ProjectFolder project;

  @BeforeEach
  void makeAFile(@TempDir Path root) {
    project = ProjectFolder.at(root).file("f.py", "one¶two¶three¶");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      {'file_path': 'f.py', 'old_string': 'two', 'new_string': '2', 'reason': 'why not'}  → f.py=one¶2¶three¶
      {'file': 'f.py', 'old': 'two', 'new': '2', 'content': null, 'delete': false}        → f.py=one¶2¶three¶
      {'path': 'g', 'action': 'create', 'content': 'x'}                                   → f.py=one¶two¶three¶ | g=x
      {'edits': [{'file': 'f.py', 'action': 'delete'}, {'file': 'f.py', 'new': 'x'}]}     → f.py=x
      {'file': 'g.diff', 'content': '@@ -1 +1 @@\\n-a\\n+b\\n'}                           → f.py=one¶two¶three¶ | g.diff=@@ -1 +1 @@¶-a¶+b¶
      {'file': 'g.psv', 'content': '1|one\\n2|two\\n'}                                    → f.py=one¶two¶three¶ | g.psv=1|one¶2|two¶
      {'file': 'f.py', 'content': '1. one\\n2. two\\n'}                                   → f.py=1. one¶2. two¶
      {'file': 'f.py', 'content': '- one\\n- two\\n'}                                     → f.py=- one¶- two¶
      {'file': 'f.py', 'old': 'two', 'new': 'two\\\\n'}                                   → f.py=one¶two\\n¶three¶
      """)
  void readsJsonEditsWhoseKeysAgree(String answer, String files) {
    assertThat(project.after(answer)).isEqualTo(files);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      {'file': 'f.py', 'old': 'two', 'delete': true}                          → do not go together
      {'file': 'f.py', 'old': 'two'}                                          → do not go together
      {'file': 'f.py', 'old': 'two', 'new': '2', 'content': ''}               → do not go together
      {'file': 'f.py', 'action': 'append', 'content': 'four'}                 → do not go together
      {'file': 'f.py', 'line': 2, 'content': '2'}                             → do not go together
      {'file': 'f.py', 'old': 'two', 'new': '2', 'replace_all': true}         → unknown key `replace_all`
      {'file': 'f.py', 'old': 'two', 'new': ['2']}                            → must be text
      {'file': 'f.py', 'path': 'g.py', 'old': 'two', 'new': '2'}              → contradicts
      {'file': 'f.py', 'old': 'one', 'new': '1', 'old': 'two', 'new': '2'}    → same key twice
      {'edits': [{'old': 'two', 'new': '2'}]}                                 → has no `file`
      {'edits': [], 'new_files': [{'file': 'g', 'content': 'x'}]}             → stands beside `edits`
      {'result': {'edits': [{'file': 'g', 'content': 'x'}]}}                  → under the key `edits`
      {'edits': {'file': 'g', 'content': 'x'}}                                → must be a list
      {'file': 'f.py', 'content': '@@ -2 +2 @@\\n-two\\n+2\\n'}               → is a patch
      {'file': 'f.py', 'content': '--- a/f.py\\n+++ b/f.py\\n'}               → is a patch
      {'file': 'f.py', 'content': ' one\\n-two\\n+2\\n'}                      → is a patch
      {'file': 'f.py', 'old': 'two', 'new': '-two\\n+2'}                      → is a patch
      {'file': 'g.py', 'content': '1| a\\n2| b\\n'}                           → a number before each line
      {'file': 'g.py', 'content': '     1\\ta\\n     2\\tb\\n'}               → a number before each line
      {'file': 'f.py', 'content': '1: one\\n2: 2\\n3: three\\n'}              → a number before each line
      {'file': 'f.py', 'old': 'two', 'new': '2| 2'}                           → a number before each line
      {'file': 'f.py', 'content': '```py\\none\\n2\\n```'}                    → wrapped in a code fence
      {'file': 'f.py', 'content': 'one\\\\n2\\\\nthree'}                      → in place of line breaks
      [{'file': 'f.py', 'content': 'a'}, {'file': 'f.py', 'content': 'b'}]    → after another edit
      [{'file': 'f.py', 'content': 'a'}, {'file': 'f.py', 'delete': true}]    → both writes and deletes
      [{'file': 'g', 'content': 'a'}, {'file': 'g/h', 'content': 'b'}]        → both a file and a folder
      """)
  void refusesJsonEditsThatMayMeanSomethingElse(String answer, String reason) {
    project.refuses(answer, reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      f.py¶<<<<<<< SEARCH>¶three¶=======¶3¶>>>>>>> REPLACE          → the markers of a block must be
      f.py¶<<<<<<< ORIGINAL¶three¶=======¶3¶>>>>>>> UPDATED         → the markers of a block must be
      f.py¶<<<<<<< SEARCH¶three¶=====¶3¶>>>>>>> REPLACE             → no `=======` line
      g.md¶```¶<><<<<< SEARCH¶=======¶x¶>>>>>>> REPLACE¶```         → is a patch
      Further down:¶```diff¶@@ -3 +3 @@¶-three¶+3¶```               → needs its --- and +++
      Also add this to f.py:¶```py¶four¶```                         → unclear whether
      Then create `g.py` alike:¶```py¶two¶```                       → unclear whether
      And an empty g.py:¶```¶```                                    → unclear whether
      And the test, in t/g.py:¶¶    assert f()                      → unclear whether
      === g.py ===¶import f                                         → no edit makes g.py
      f.py¶```¶1¶2¶3¶```                                            → use one form
      Finally:¶```sh¶git rm f.py¶```                                → asks to delete or rename f.py
      Finally:¶```sh¶sed -i s/two/2/ f.py¶```                       → runs no command
      <write_to_file>¶<path>g.py</path>                             → does not read this format
      {'file': 'g.py', 'content': 'x',, }                           → malformed or cut off
      *** Update File: f.py¶-two¶+2                                 → starts with the line
      f.py¶``                                                       → cut off
      f.py¶```¶<<<<<<< SEARCH¶two¶=======¶2¶>>>>>>> REPLACE         → cut off
      """)
  void aPartThatCannotBeReadRefusesTheWholeAnswer(String part, String reason) {
    project.refuses(FIRST_EDIT + part, reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      To check it, run:¶```sh¶pytest -q¶```
      The output is:¶```¶3 passed¶```
      `python f.py`¶```¶1¶```
      f.py¶```py¶1¶two¶three¶```
      So f.py should read:¶```py¶1¶...¶three¶```
      In short:¶```diff¶-one¶+1¶```
      Files changed:¶- `f.py`
      **File:** `f.py`¶The first line was wrong.
      In f.py:¶    - the first line was wrong
      """)
  void aPartThatOnlyExplainsTheEditsIsPassedOver(String part) {
    assertThat(project.after(FIRST_EDIT + part)).isEqualTo("f.py=1¶two¶three¶");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      {'file': 'f.py', 'old': 'one', 'new': 'one\\nhalf'}
      {'file': 'f.py', 'old': 'two', 'new': 'half\\ntwo'}
      --- a/f.py¶+++ b/f.py¶@@¶ one¶+half¶ two
      f.py¶<<<<<<< SEARCH¶one¶=======¶one¶half¶>>>>>>> REPLACE
      {'file': 'f.py', 'content': 'one\\nhalf\\ntwo\\nthree\\n'}
      """)
  void anInsertionThatTheAnswerRepeatsIsMadeOnce(String again) {
    assertThat(project.after("{'file': 'f.py', 'old': 'one', 'new': 'one\\nhalf'}¶¶" + again))
        .isEqualTo("f.py=one¶half¶two¶three¶");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      {'file': 'f.py', 'old': 'one', 'new': 'one\\nhalf\\nmore'}
      {'file': 'f.py', 'old': 'half', 'new': '1.5'} {'file': 'f.py', 'old': 'one', 'new': 'one\\nhalf'}
      """)
  void anInsertionThatMayBeARepeatIsRefused(String again) {
    project.refuses(
        "{'file': 'f.py', 'old': 'one', 'new': 'one\\nhalf'}¶¶" + again, "repeats an earlier one");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      {'file': 'f.py', 'old': 'two', 'new': 'two\\nhalf'}    → f.py=one¶half¶two¶half¶three¶
      {'file': 'f.py', 'old': 'one', 'new': 'one\\nthird'}   → f.py=one¶third¶half¶two¶three¶
      """)
  void aSecondInsertionThatDiffersIsMadeToo(String second, String files) {
    assertThat(project.after("{'file': 'f.py', 'old': 'one', 'new': 'one\\nhalf'}¶¶" + second))
        .isEqualTo(files);
  }
}
