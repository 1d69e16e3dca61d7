package dev.lok.backend.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.config.BackendKind;
import dev.lok.config.BackendSettings;
import dev.lok.config.MergedArguments;
import dev.lok.config.Preset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OutputParserTest {
  private static final BackendSettings.Program PROGRAM =
      new BackendSettings.Program(
          "program",
          new MergedArguments(List.of(), List.of(), List.of(), null),
          Map.of(),
          BackendSettings.PromptVia.STDIN,
          "",
          BackendSettings.Output.TEXT,
          "$",
          0);

  @Test
  void everyProgramsPresetNamesAParserThatExists() {
    assertThat(Preset.all())
        .filteredOn(preset -> preset.protocol() == BackendKind.CLI)
        .isNotEmpty()
        .allSatisfy(preset -> assertThat(OutputParser.named(preset.parser(), PROGRAM)).isNotNull());
  }

  @Test
  void anUnknownParserDoesNotFallBackToPlainText() {
    assertThatThrownBy(() -> OutputParser.named("cluade", PROGRAM))
        .hasMessageContaining("the parser `cluade`");
  }
}
