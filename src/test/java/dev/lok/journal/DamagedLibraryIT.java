package dev.lok.journal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.Folders;
import dev.lok.scenario.Damage;
import dev.lok.scenario.ScenarioTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/// A process loads SQLite once, so each case needs a lok of its own.
class DamagedLibraryIT extends ScenarioTest {
  @Test
  void sqlitesLibraryIsUnpackedAgain() throws IOException {
    lok.workflow("steps = [{ name = 'first', run = 'true' }]").sh("lok run w.toml").exits(0);
    Path folder = lok.path("~/.cache/lok/native");
    Path library = Folders.list(folder).getFirst();
    byte[] whole = Files.readAllBytes(library);
    for (Damage damage : Damage.values()) {
      damage.applyTo(library);
      assertRepaired(library, whole);
    }
    Damage.NOISE.applyTo(Folders.list(folder).getLast());
    assertRepaired(library, whole);
    Damage.OTHER_TYPE.applyTo(folder);
    assertRepaired(library, whole);
  }

  private void assertRepaired(Path library, byte[] whole) {
    assertThat(lok.sh("lok runs list --json").stderr("").json().get("runs").items()).hasSize(1);
    assertThat(library).hasBinaryContent(whole);
  }
}
