package dev.lok.edit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Checks where each part of an answer ends, which file it is for, and whether it is an edit.
class AnswerParsingTest {
  private static final String HEADER = "--- a/f.py¶+++ b/f.py¶";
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
      @@ -2 +2 @@¶-two¶+2¶¶- Wrote a digit¶- Kept the rest          → one¶2¶three¶
      @@ -1,2 +1,3 @@¶ one¶-two¶+2¶+2.5¶¶- Wrote digits             → one¶2¶2.5¶three¶
      @@ -1,3 +1,2 @@¶ one¶-two¶ three¶¶- Took a line out           → one¶three¶
      @@ -2 +2 @@¶-two¶+2¶-- ¶2.43.0                                → one¶2¶three¶
      @@ -3 +3 @@¶-three¶+3¶\\ No newline at end of file¶-- ¶2.43.0 → one¶two¶3
      @@ -2 +2 @@¶-two¶+2¶That is all.                              → one¶2¶three¶
      @@ -2,5 +2,5 @@¶-two¶+2¶¶That is all.                         → one¶2¶three¶
      @@ -1 +1 @@¶-one¶+1¶-two¶+2                                   → 1¶2¶three¶
      """)
  void aHunkEndsWhereItsLinesDo(String hunk, String text) {
    assertThat(project.after(HEADER + hunk)).isEqualTo("f.py=" + text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      @@ -1,3 +1,3 @@¶-one¶+1¶two¶ three       → starts with none of
      @@ -1,2 +1 @@¶-one¶+1¶two                → starts with none of
      @@ -1 +1,2 @@¶-one¶+1¶more               → starts with none of
      @@ -1 +1 @@¶-one¶+1¶¶And then:¶-three¶+3 → starts with none of
      @@ -1 +1 @@¶-one¶+1¶...¶-three¶+3        → starts with none of
      @@ -2 +2,2 @@¶-two¶+2                    → cut off
      """)
  void aHunkThatStopsEarlyIsRefused(String hunk, String reason) {
    project.refuses(HEADER + hunk, reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      --- i/f.py¶+++ w/f.py¶@@ -2 +2 @@¶-two¶+2                                      → f.py=one¶2¶three¶
      --- f.py.orig¶+++ f.py¶@@ -2 +2 @@¶-two¶+2                                     → f.py=one¶2¶three¶
      --- /dev/null¶+++ b/g¶@@ -0,0 +1 @@¶+x                                         → f.py=one¶two¶three¶ | g=x¶
      diff --git a/f.py b/g.py¶copy from f.py¶copy to g.py                           → f.py=one¶two¶three¶ | g.py=one¶two¶three¶
      diff --git a/g h b/g h¶new file mode 100644                                    → f.py=one¶two¶three¶ | g h=
      diff --git c/g c/g¶new file mode 100644                                        → c/g= | f.py=one¶two¶three¶
      ```diff¶--- a/f.py¶+++ b/f.py¶@@ -2 +2 @@¶-two¶+2¶¶Next:¶--- /dev/null¶+++ b/g¶@@ -0,0 +1 @@¶+x¶``` → f.py=one¶2¶three¶ | g=x¶
      """)
  void aDiffChangesTheFileThatItsHeaderNames(String answer, String files) {
    assertThat(project.after(answer)).isEqualTo(files);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      --- a/f.py¶+++ b/g.py¶@@ -2 +2 @@¶-two¶+2                          → goes from f.py to g.py
      diff --git a/f.py b/g.py¶copy from f.py                            → needs both
      --- a/f.py¶+++ /dev/null¶@@ -1,3 +1 @@¶-one¶-two¶-three¶+x         → must start with -
      ```diff¶--- a/f.py¶+++ b/f.py¶@@ -2 +2 @@¶-two¶+2¶more¶```         → starts with none of
      ```diff¶--- a/f.py¶+++ b/f.py¶@@ -2 +2 @@¶-two¶+2¶¶more¶```        → starts with none of
      Here is my new notes g.py¶<<<<<<< SEARCH¶=======¶x¶>>>>>>> REPLACE → path alone on the line
      Like f.py, add g.py:¶<<<<<<< SEARCH¶=======¶x¶>>>>>>> REPLACE      → path alone on the line
      f.py¶<<<<<<< SEARCH¶one¶=======¶1¶>> REPLACE¶x¶>>>>>>> REPLACE     → before its end
      g.md¶```¶Run:¶```¶make¶```¶```                                     → unclear where g.md ends
      {'edits': [], 'old': 'two'}                                        → `old` stands beside
      {'edits': [], 'new': '2'}                                          → `new` stands beside
      """)
  void anAnswerWithTwoReadingsIsRefused(String answer, String reason) {
    project.refuses(answer, reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      Now create g.py¶<<<<<<< SEARCH¶=======¶x¶>>>>>>> REPLACE                      → f.py=one¶two¶three¶ | g.py=x¶
      configure¶<<<<<<< SEARCH¶=======¶x¶>>>>>>> REPLACE                            → configure=x¶ | f.py=one¶two¶three¶
      Fix the word (f.py):¶<<<<<<< SEARCH¶two¶=======¶2¶>>>>>>> REPLACE             → f.py=one¶2¶three¶
      f.py¶  <<<<<<< SEARCH¶  two¶  =======¶  2¶  >>>>>>> REPLACE                   → f.py=one¶2¶three¶
      g.py¶<<<<<<< SEARCH¶=======¶    x¶>>>>>>> REPLACE                             → f.py=one¶two¶three¶ | g.py=    x¶
      g.py¶```py¶x¶```¶To check it, run:¶```sh¶pytest¶```                           → f.py=one¶two¶three¶ | g.py=x¶
      g.cgi¶```sh¶#!/bin/sh¶date¶```                                                → f.py=one¶two¶three¶ | g.cgi=#!/bin/sh¶date¶
      f.py¶```json¶{'file': 'f.py', 'old': 'two', 'new': '2'}¶```                   → f.py=one¶2¶three¶
      g.json¶```json¶{'edits': [{'file': 'h', 'content': 'x'}]}¶```                 → f.py=one¶two¶three¶ | h=x
      g.json¶```json¶{'file': 'g.json', 'content': '[]'}¶```                        → f.py=one¶two¶three¶ | g.json=[]
      g.json¶```json¶{'old': 1, 'new': 2}¶```                                       → f.py=one¶two¶three¶ | g.json={'old': 1, 'new': 2}¶
      g.py¶```py¶x = {'old': 1, 'new': 2}¶```                                       → f.py=one¶two¶three¶ | g.py=x = {'old': 1, 'new': 2}¶
      {'edits': [{'file': 'f.py', 'old': 'two', 'new': '2'}], 'summary': 'A digit'} → f.py=one¶2¶three¶
      """)
  void aBlockGoesToTheFileThatItIsFor(String answer, String files) {
    assertThat(project.after(answer)).isEqualTo(files);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      Add this to setup.sh:¶```sh¶cd build¶make¶```                → unclear whether
      Add this to the Dockerfile:¶```¶npm ci¶```                   → unclear whether
      Then save this:¶```sh¶#!/bin/sh¶make¶```                     → unclear whether
      Also:¶```diff¶-two¶```                                       → needs its --- and +++
      Also:¶```diff¶-two¶+three¶```                                → needs its --- and +++
      Also:¶```diff¶-two¶+1¶+2¶```                                 → needs its --- and +++
      {'file': 'f.py', 'old': 'two', 'new': '2\\n// ...'}          → placeholder
      {'file': 'f.py', 'old': 'two', 'new': 'two() { /* ... */ }'} → placeholder
      """)
  void aPartThatWouldLoseCodeRefusesTheWholeAnswer(String part, String reason) {
    project.refuses(FIRST_EDIT + part, reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      Then update the packages for f.py:¶```sh¶pip install -U x¶```  → 1¶two¶three¶
      Then update the packages:¶```sh¶brew upgrade¶```               → 1¶two¶three¶
      The first word is gone:¶```diff¶-one¶```                       → 1¶two¶three¶
      In short:¶```diff¶-one¶+1¶¶ two¶```                            → 1¶two¶three¶
      {'file': 'f.py', 'old': 'two', 'new': 'two() // and so on...'} → 1¶two() // and so on...¶three¶
      """)
  void aHarmlessPartDoesNotRefuseTheAnswer(String part, String text) {
    assertThat(project.after(FIRST_EDIT + part)).isEqualTo("f.py=" + text);
  }
}
