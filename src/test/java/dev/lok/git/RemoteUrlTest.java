package dev.lok.git;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RemoteUrlTest {
  @ParameterizedTest
  @CsvSource({
    "HTTPS://me:pw@example.com:8443/acme/kit.git/?x=1, https example.com:8443 acme/kit",
    "https://other.test?@example.com/acme, 'https other.test '",
    "https://other.test#@example.com/acme, 'https other.test '",
    "http://[::1]:3000/a%20b, http [::1]:3000 a%20b",
    "git@my_host:/acme/kit.git, ssh my_host acme/kit",
    "example.com:22/kit, ssh example.com 22/kit",
    "other.test:x@example.com:acme, ssh other.test x@example.com:acme",
    "ssh://git@example.com:2222/acme/kit?x, ssh example.com:2222 acme/kit?x",
    "ssh://other.test%2F@example.com/acme, ssh other.test @example.com/acme",
    "file://localhost/srv/a%20b.git, file localhost srv/a b"
  })
  void anAddressIsSplitWhereGitSplitsIt(String address, String parts) {
    RemoteUrl url = RemoteUrl.parse(address).orElseThrow();
    assertThat(url.scheme() + " " + url.hostAndPort() + " " + url.repository()).isEqualTo(parts);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/srv/kit",
        "acme/kit",
        "ext::sh",
        "ftp://example.com/kit",
        "https:///kit",
        "ssh://-x/kit",
        "ssh://git@-x/kit",
        "https://other.test\\@example.com/kit",
        "ssh://[other.test]@example.com/kit",
        "ssh://example.com/acme/@[other.test]/kit",
        "example.com:acme/@[other.test]:kit"
      })
  void aPathOrADoubtfulHostIsNoAddress(String text) {
    assertThat(RemoteUrl.parse(text)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "https://token@example.com/a@b, https://example.com/a@b",
    "HTTPS://me:pw@example.com/kit?x=1, HTTPS://example.com/kit?x=1",
    "git+ssh://git:pw@example.com/kit, git+ssh://git@example.com/kit",
    "git@example.com:kit, git@example.com:kit"
  })
  void credentialsAreLeftOut(String address, String shown) {
    assertThat(RemoteUrl.parse(address).map(RemoteUrl::withoutCredentials)).hasValue(shown);
  }
}
