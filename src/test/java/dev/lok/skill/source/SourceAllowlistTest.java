package dev.lok.skill.source;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.process.Environment;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceAllowlistTest {
  @ParameterizedTest
  @CsvSource({
    "acme/kit, https://token@github.com/Acme/kit.git",
    "github:acme, git@github.com:acme/kit.git",
    "gitlab:acme/*, ssh://git@gitlab.com/acme/kit",
    "*.example.com, https://git.example.com/kit?ref=1",
    "git@*.example.com:acme, https://git.example.com/acme/kit",
    "example.com:8443/acme, https://example.com:8443/acme/kit",
    "https://example.com:*/, https://example.com:8443/kit",
    "/srv/kits, file:///srv/kits/a.git",
    "/srv/a b, file://localhost/srv/a%20b/kit",
    "file:///srv/kits, /srv/kits/a"
  })
  void aPatternCoversEverySpelling(String pattern, String address) {
    assertThatCode(() -> require(pattern, address)).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @CsvSource({
    "example.com/acme, https://example.com/acme-two/kit",
    "example.com/acme, https://other.test?@example.com/acme/kit",
    "example.com/acme, https://other.test#@example.com/acme/kit",
    "example.com/acme, other.test:x@example.com:acme/kit",
    "example.com/acme, ssh://other.test%2F@example.com/acme/kit",
    "example.com/acme, ssh://example.com/acme/@[other.test]/kit",
    "example.com/acme, ssh://example.com/acme/kit?/../../other/kit",
    "example.com/acme, https://example.com/acme/..%2Fother/kit",
    "example.com:8443, example.com:8443/kit",
    "github.com/acme, github:acme/kit",
    "/srv/kits, file:///srv/kits/..%2Fother",
    "./kits, file://kits/srv/other",
    "https://, /srv/kit"
  })
  void anAddressThatGitTakesElsewhereIsRefused(String pattern, String address) {
    assertThatThrownBy(() -> require(pattern, address)).hasMessageContaining("allowed_sources");
  }

  /// As a lock file gives it: the address goes to git as it is.
  private static void require(String pattern, String address) {
    new SourceAllowlist(
            List.of(List.of(pattern)),
            new Environment(Path.of("/project"), Map.of(), Clock.systemUTC()))
        .require(new SourceSpec(SourceSpec.Way.GIT, address, null, "", false, null));
  }
}
