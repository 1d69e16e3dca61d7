package dev.lok.edit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApplyPatchParserTest {
  private ProjectFolder project;

  @BeforeEach
  void makeAFile(@TempDir Path root) {
    project = ProjectFolder.at(root).file("f", "def a:¶x¶def b:¶x¶");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      textBlock =
          """
      *** Update File: f¶@@ def a:¶-x¶+y                        → f=def a:¶y¶def b:¶x¶
      *** Update File: f¶@@ def b:¶-x¶+y                        → f=def a:¶x¶def b:¶y¶
      *** Update File: f¶@@ def a:¶@@ def b:¶-x¶+y              → f=def a:¶x¶def b:¶y¶
      *** Update File: f¶@@ the second one¶ def b:¶-x¶+y        → f=def a:¶x¶def b:¶y¶
      *** Update File: f¶@@¶-x¶+y¶*** End of File               → f=def a:¶x¶def b:¶y¶
      *** Update File: f¶@@¶+z¶*** End of File                  → f=def a:¶x¶def b:¶x¶z¶
      *** Update File: f¶*** Move to: d/g¶-def a:¶+def c:       → d/g=def c:¶x¶def b:¶x¶
      *** Delete File: f¶*** Add File: g h¶+1¶+¶+2              → g h=1¶¶2¶
      """)
  void appliesEachKindOfSection(String sections, String files) {
    assertThat(project.after("*** Begin Patch¶" + sections + "¶*** End Patch")).isEqualTo(files);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      textBlock =
          """
      *** Update File: f¶@@¶-x¶+y¶*** End Patch                → more than once
      *** Update File: f¶@@ def¶-x¶+y¶*** End Patch            → more than once
      *** Update File: f¶@@ def b:¶-def a:¶*** End Patch       → where the patch says
      *** Update File: f¶@@ def b:¶+y¶*** End Patch            → quote a line beside them
      *** Update File: f¶*** End Patch                         → no hunk for f
      *** Add File: g¶+1¶two¶*** End Patch                     → starts with none of
      *** Add File: g¶+1¶-2¶*** End Patch                      → must start with +
      *** Add File: f¶+1¶*** End Patch                         → f exists
      *** Rename File: f¶*** End Patch                         → starts with none of
      *** Delete File: f¶-other¶*** End Patch                  → does not show the text
      *** Delete File: f                                       → cut off
      """)
  void refuses(String rest, String reason) {
    project.refuses("*** Begin Patch¶" + rest, reason);
  }
}
