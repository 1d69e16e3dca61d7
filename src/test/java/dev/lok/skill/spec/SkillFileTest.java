package dev.lok.skill.spec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.scenario.Noise;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SkillFileTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      ---|name: s|description: Plain.|---|Body                      → s   → Plain.               →
      ---|name: s|description: >|  Folded|  text.|---               → s   → Folded text.         →
      ---|name: 's'|description: "caf\\u00e9 # 1"|---               → s   → café # 1             →
      ---|name: s|description: Has --- inside.|---                  → s   → Has --- inside.      →
      ---|name: s|description: Use when: asked|  twice.|---         → s   → Use when: asked twice. → not valid YAML
      ---|name: s|description: `x` counts.|---                      → s   → `x` counts.          → not valid YAML
      ---|name: s|description: Open.||# Notes                       → s   → Open.                → never closed
      \uFEFF---|name: s|description: Marked.|---                    → s   → Marked.              → byte-order mark
      ---|name: 007|description: Digits.|---                        → 007 → Digits.              → not that of its folder
      ---|name: S|description: Capital.|---                         → S   → Capital.             → only lowercase
      ---|name: s|description: Extra.|tags: [a]|---                 → s   → Extra.               → no field `tags`
      ---|name: s|description: List.|allowed-tools: [Read]|---      → s   → List.                → is not text
      ---|name: s|description: Deep.|metadata: {a: {b: c}}|---      → s   → Deep.                → text to text
      ---|name: s|description: Loop.|metadata: &a [*a]|---          → s   → Loop.                → not valid YAML
      ---|description: Nameless.|---                                → §§  → Nameless.            → `name` is missing
      ---|---|# Bare                                                → §§  → Bare                 → `name` is missing
      ----------7f|# Title                                          → §§  → Title                → no frontmatter
      """)
  void readsWhatPeopleWriteAndKnowsWhatTheSpecSays(
      String lines, String name, String summary, String breach) {
    for (String lineEnd : List.of("\n", "\r\n", "\r")) {
      byte[] bytes = lines.replace("|", lineEnd).getBytes(UTF_8);
      SkillFile file = SkillFile.read(bytes, "s/SKILL.md");
      assertThat(List.of(file.name(), file.summary())).containsExactly(name, summary);
      List<String> problems =
          SpecValidator.check(bytes, "s/SKILL.md", "s").stream().map(Diagnostic::message).toList();
      if (breach == null) {
        assertThat(problems).isEmpty();
      } else {
        assertThat(problems.getFirst()).contains(breach);
      }
    }
  }

  @Test
  void anyTextIsReadAndAnyProblemHasAPlace() {
    var random = new Random(4);
    for (int i = 0; i < 5000; i++) {
      String text =
          "---\n"
              + Noise.of(
                  random,
                  14,
                  "---",
                  "\n",
                  "\n",
                  "name:",
                  "description: ",
                  " ",
                  "\"",
                  "'",
                  "[",
                  "{",
                  "&a ",
                  "*a",
                  "!x ",
                  ">",
                  "|",
                  "#",
                  "é",
                  "\t",
                  "\0",
                  "? ",
                  "- ",
                  "\\");
      assertThat(SpecValidator.check(text.getBytes(UTF_8), "s/SKILL.md", "s"))
          .as(text)
          .isNotEmpty()
          .allMatch(problem -> problem.span() != null);
    }
  }

  @ParameterizedTest
  @CsvSource({"pdf, pdf", "a_b.2, a_b.2", "PDF, pdf--1d393b00"})
  void foldersNeverChange(String name, String folder) {
    assertThat(FolderNames.folder(name)).isEqualTo(folder);
    assertThat(FolderNames.folder("pdf--1d393b00")).isNotEqualTo(folder);
  }
}
