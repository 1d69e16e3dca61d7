package dev.lok.forge;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RepositoryTest {
  @ParameterizedTest
  @CsvSource({
    "https://example.com/acme/kit.git, https://example.com/acme/kit",
    "http://me@example.com:3000/acme/kit/, http://example.com:3000/acme/kit",
    "git@example.com:acme/tools/kit.git, https://example.com/acme/tools/kit",
    "ssh://git@example.com:2222/acme/kit.git, https://example.com/acme/kit",
    "git@ssh.dev.azure.com:v3/acme/tools/kit, https://dev.azure.com/acme/tools/_git/kit"
  })
  void everySpellingLeadsToThePage(String address, String page) {
    assertThat(Repository.at(address).map(Repository::page)).hasValue(page);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/srv/kit.git", "file:///srv/kit.git", "file://localhost/srv/kit.git"})
  void aFolderHasNoPage(String address) {
    assertThat(Repository.at(address)).isEmpty();
  }
}
