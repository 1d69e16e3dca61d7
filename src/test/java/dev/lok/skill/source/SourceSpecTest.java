package dev.lok.skill.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.process.Environment;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SourceSpecTest {
  private static final Environment NOWHERE =
      new Environment(Path.of("/nowhere"), Map.of(), Clock.systemUTC());

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      o/r                                                    | GIT https://github.com/o/r.git
      github:o/r.js/a/b#v1@pdf                               | GIT https://github.com/o/r.js.git #v1 /a/b @pdf
      github.com/o/r                                         | GIT https://github.com/o/r.git
      https://www.github.com/o/r/?tab=readme#readme          | GIT https://github.com/o/r.git
      https://github.com/o/r/blob/a/b/SKILL.md#L3            | GIT https://github.com/o/r.git /a/b/SKILL.md
      https://github.com/o/r/tree/main/archive/x             | GIT https://github.com/o/r.git /main/archive/x
      gitlab:g/sub/r#a/b                                     | GIT https://gitlab.com/g/sub/r.git #a/b
      https://gitlab.com/g/sub/r                             | GIT https://gitlab.com/g/sub/r.git
      https://git.example/g/sub/r/-/tree/v1/a%20b            | GIT https://git.example/g/sub/r.git /v1/a b
      https://az.example/o/p/_git/r?path=/a/b&version=GBx%2Fy | GIT https://az.example/o/p/_git/r #x/y /a/b
      git@host:r.git                                         | GIT git@host:r.git
      git@host:o/r.git#v1@pdf                                | GIT git@host:o/r.git #v1 @pdf
      ssh://git:secret@host:22/r.git                         | GIT ssh://git@host:22/r.git
      https://me:secret@git.example/r.git@pdf                | GIT https://git.example/r.git @pdf
      git://host/r#v1                                        | GIT git://host/r #v1
      https://git.example/o/r                                | GIT_OR_DOWNLOAD https://git.example/o/r
      https://github.com/o/r/archive/refs/tags/v1.zip        | DOWNLOAD https://github.com/o/r/archive/refs/tags/v1.zip
      https://raw.githubusercontent.com/o/r/tree/SKILL.md    | DOWNLOAD https://raw.githubusercontent.com/o/r/tree/SKILL.md
      https://files.example/pdf@1.0.skill                    | DOWNLOAD https://files.example/pdf@1.0.skill
      """)
  void readsEverySpelling(String written, String meaning) {
    SourceSpec read = SourceSpec.parse(written, NOWHERE);
    assertThat(
            read.way()
                + " "
                + read.publicAddress()
                + (read.ref() == null ? "" : " #" + read.ref())
                + (read.path().isEmpty() ? "" : " /" + read.path())
                + (read.choice() == null ? "" : " @" + read.choice()))
        .isEqualTo(meaning);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "pdf",
        "ext::sh -c id",
        "--upload-pack=id",
        "ssh://-oProxyCommand=id/r",
        "o/r/../x",
        "./missing",
        "https://",
        "ftp://host/r"
      })
  void refusesWhatIsNoSource(String written) {
    assertThatThrownBy(() -> SourceSpec.parse(written, NOWHERE))
        .isInstanceOf(DiagnosticException.class);
  }
}
