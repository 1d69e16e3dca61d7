package dev.lok.edit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DefaultVerifyCommandsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      rust   → cargo test
      go     → go test ./...
      node   → npm test
      python → python3 -m pytest -q
      java   → mvn --batch-mode --quiet test
      gradle → ./gradlew test
      ruby   → bundle exec rake
      elixir → mix test
      make   →
      go vet →
      """)
  void onlyTheNameOfALanguageStandsForACommand(String name, String command) {
    assertThat(DefaultVerifyCommands.ofLanguage(name).orElse(null)).isEqualTo(command);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      go.mod            → go test ./...
      pom.xml           → mvn --batch-mode --quiet test
      pyproject.toml    → python3 -m pytest -q
      Gemfile           → bundle exec rake
      mix.exs           → mix test
      vendor/Cargo.toml →
      """)
  void aMarkerInTheFolderItselfChoosesTheCommand(String file, String command, @TempDir Path root) {
    ProjectFolder.at(root).file(file, "");
    assertThat(DefaultVerifyCommands.detect(root).orElse(null)).isEqualTo(command);
  }
}
