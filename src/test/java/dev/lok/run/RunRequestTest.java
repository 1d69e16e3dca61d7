package dev.lok.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.review.Severity;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class RunRequestTest {
  /// Every key that the first release stores, in its order.
  private static final Json STORED =
      JsonText.parse(
              """
              {"directory": "/p", "config": "/p/c.toml", "team": "web", "backends": ["a", "b"],
               "output": "/p/out.md", "no_cache": true,
               "review": {"format": "sarif", "fail_on": "minor", "baseline": "/p/old.json"},
               "confirm_edits": true, "verify": "make test", "worktree": "/w", "branch": "lok/x"}
              """)
          .orElseThrow();

  @Test
  void storedSettingsAreReadWholeAndWrittenBackUnchanged() {
    RunRequest request = RunRequest.fromSettings(STORED, Requester.PERSON);
    assertThat(request.workspace())
        .isEqualTo(new WorkspaceOptions("/p", Path.of("/p/c.toml"), "web", List.of("a", "b")));
    assertThat(request.review())
        .isEqualTo(new ReviewGate(ReviewGate.Format.SARIF, Severity.MINOR, Path.of("/p/old.json")));
    assertThat(JsonText.compact(request.toSettings())).isEqualTo(JsonText.compact(STORED));
  }

  @Test
  void aResumeInheritsTheSettingsButNotThePermissions() {
    Json stored = RunRequest.fromSettings(STORED, Requester.PERSON).withTrust(true).toSettings();
    RunRequest resumed = RunRequest.by(Requester.READ_ONLY_AGENT).over(stored);
    assertThat(resumed.toSettings()).isEqualTo(STORED);
    assertThat(resumed.requester()).isEqualTo(Requester.READ_ONLY_AGENT);
    assertThat(resumed.trustsProject()).isFalse();
  }

  @Test
  void aResumeOverridesWhatItNamesExceptTheFolderAndWorktree() {
    Json.Obj named =
        Json.object()
            .with("config", "/q/c.toml")
            .with("team", "api")
            .with("backends", Json.strings(List.of("c")))
            .with("output", "/q/out.md")
            .with("verify", "true")
            .with(
                "review",
                new ReviewGate(ReviewGate.Format.TEXT, Severity.CRITICAL, Path.of("/q/b"))
                    .toJson());
    RunRequest asked =
        RunRequest.fromSettings(
            named.with("directory", "/q").with("worktree", "/v").with("branch", "y"),
            Requester.PERSON);
    assertThat(asked.over(STORED).toSettings())
        .isEqualTo(new Json.Obj(STORED.fields()).withAll(named));
  }
}
