package dev.lok.review;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HookIT extends GateScenario {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "git commit -am bug",
        "git commit -m bug a.py",
        "git worktree add -q ../linked; cp a.py ../linked; cd ../linked; git commit -am bug"
      })
  void aPreCommitHookReviewsWhatIsAboutToBeCommitted(String commit) {
    lok.file(".git/hooks/pre-commit", "#!/bin/sh\nexec lok diff --fail-on important\n");
    sh("chmod +x .git/hooks/pre-commit; git reset -q");
    lok.sh(commit).exits(1).says("1 finding is important");
    assertThat(sent()).contains(LINE);
  }
}
