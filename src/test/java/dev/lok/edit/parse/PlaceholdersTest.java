package dev.lok.edit.parse;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlaceholdersTest {
  private static final String OLD = "first();\nsecond();\nthird();\nlast();\n";

  private static void replace(String name, String old, String text) {
    Placeholders.requireNone(name, old, old, text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "// ...",
        "...",
        "…",
        "// other methods",
        "// other methods ...",
        "# rest of the function",
        "/* unchanged */",
        "{/* ... existing content ... */}",
        "<!-- the middle is omitted -->",
        "-- same as before",
        "[... 2 more lines]",
        "(rest of the file unchanged)",
        "# (keep second and third)",
        "// ... der Rest bleibt gleich",
        "// second() and third() stay the same",
        "void middle() { /* ... */ }",
        "void middle() { ... }",
        "middle(); // ... as before"
      })
  void aCommentInThePlaceOfRemovedCodeIsRefused(String line) {
    assertThatThrownBy(() -> replace("A.java", OLD, "first();\n" + line + "\nlast();\n"))
        .hasMessageEndingWith("placeholder where code should be: " + line);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{...rest}",
        "...rest,",
        "...others",
        "[...existing, ...remaining]",
        "(...rest)",
        "const { id, ...rest } = props;",
        "print('Loading the rest...')",
        "// The existing code path is only for old clients.",
        "# Other methods call this one with the lock held.",
        "#include <unchanged.h>"
      })
  void codeAndRealCommentsMayReplaceCode(String line) {
    assertThatCode(() -> replace("A.java", OLD, "first();\n" + line + "\nlast();\n"))
        .doesNotThrowAnyException();
  }

  @ParameterizedTest
  @ValueSource(strings = {"// ...", "// Other methods", "# Retries 1s, 2s, 4s...", "def f(): ..."})
  void aVagueCommentIsFineWhereNothingIsRemoved(String line) {
    assertThatCode(() -> replace("a.py", OLD, OLD + line + "\n")).doesNotThrowAnyException();
  }

  @Test
  void anOutrightPlaceholderIsRefusedInANewFileUnlessTheFileIsProse() {
    assertThatThrownBy(() -> replace("a.js", "", "// ... existing code ...\n"))
        .hasMessageContaining("placeholder");
    assertThatCode(() -> replace("guide.md", "", "// ... existing code ...\n"))
        .doesNotThrowAnyException();
  }

  @Test
  void aLineThatTheOldTextHadIsNoPlaceholder() {
    assertThatCode(() -> replace("a.py", "a = 1\n# ...\nb = 2\n", "# ...\n"))
        .doesNotThrowAnyException();
  }

  @Test
  void pythonsEllipsisMayReplacePass() {
    assertThatCode(() -> replace("a.py", "def f():\n    pass\n", "def f():\n    ...\n"))
        .doesNotThrowAnyException();
  }
}
