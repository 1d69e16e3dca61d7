package dev.lok.template;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MappedText;
import dev.lok.json.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Clock;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// In the scripts of these tables, `¶` is a line break and `∅` a NUL character.
class ShellTemplateTest {
  private static final String VALUE = "echo $(echo ran)";

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      printf %s {{ v }}                                                → echo $(echo ran)
      printf %s "{{ v }}"                                              → echo $(echo ran)
      printf %s '{{ v }}'                                              → echo $(echo ran)
      printf %s {{ v | shell_escape }}                                 → echo $(echo ran)
      {{ "printf" }} %s {{ v }}                                        → echo $(echo ran)
      {% if v %}{{ v }}{% endif %} 2>/dev/null || echo no such program → no such program
      {{ v }} 2>/dev/null || echo no such program                      → no such program
      {{ v }}                                                          → ran
      ¶ {{ v }} ¶                                                      → ran
      true; {{ v | raw }}                                              → ran
      """)
  void aValueRunsOnlyIfItIsRawOrTheWholeScript(String script, String output, @TempDir Path folder)
      throws IOException, InterruptedException {
    String text = parse(script).render(scope(VALUE)).text();
    Process shell =
        new ProcessBuilder("/bin/sh", "-c", text)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String printed = new String(shell.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(shell.waitFor()).as(printed).isZero();
    assertThat(printed.strip()).isEqualTo(output);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      {{ v }}                                                 → one placeholder
      echo {{ v | raw }}                                      → `raw` pastes
      eval {{ v }}                                            → reads it as code
      sh -c {{ v }}                                           → reads it as code
      {% if v %}eval {{ v }}{% endif %}                       → reads it as code
      {% if v %}true{% else %}{{ v | raw }}{% endif %}        → `raw` pastes
      {% for x in v %}{{ x | raw }}{% endfor %}               → `raw` pastes
      {% for x in v %}true{% else %}{{ v | raw }}{% endfor %} → `raw` pastes
      §#!/usr/bin/env python3¶print(1)§                       → only a comment
      """)
  void warnsOfCodeThatTheAuthorMayNotExpect(String script, String warning) {
    assertThat(parse(script).warnings())
        .map(Diagnostic::message)
        .singleElement()
        .asString()
        .contains(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      echo {{ v }}
      sh -c 'echo "$1"' _ {{ v }}
      §#!/bin/sh¶echo {{ v }}§
      §#!/usr/bin/env sh¶true§
      """)
  void aScriptWhoseValuesStayTextHasNoWarning(String script) {
    assertThat(parse(script).warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      sh             → true
      ¶/bin/bash -e¶ → true
      sh build.sh    → false
      cat            → false
      """)
  void knowsWhetherAScriptRunsItsInput(String script, boolean runsInput) {
    assertThat(parse(script).runsItsInput()).isEqualTo(runsInput);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      echo {{ v }}       → ∅a
      echo {{ v | raw }} → a∅
      ∅echo {{ v }}      → a
      """)
  void aNulCharacterIsRefused(String script, String value) {
    assertThatThrownBy(() -> parse(script).render(scope(text(value))))
        .hasMessageContaining("NUL character");
  }

  private static ShellTemplate parse(String script) {
    return ShellTemplate.parse(MappedText.of("shell", text(script)));
  }

  private static Scope scope(String value) {
    return new Scope(_ -> Value.of(Json.of(value)), Clock.systemUTC());
  }

  private static String text(String written) {
    return written.replace('¶', '\n').replace('∅', '\0');
  }
}
