package dev.lok.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/// Stand-ins for gh and glab create a bare repository, to which git's settings redirect the
/// address.
final class HubCreationTest extends ScenarioTest {
  private static final String FORGE =
      """
      echo "$@" >>"$BOX/forge.log"
      case "$1 $2" in
        "repo create") test -e "$BOX/denied" && { echo "not signed in" >&2; exit 1; }
          test -e "$BOX/remote.git" && { echo "Name already exists" >&2; exit 1; }
          git init -q --bare "$BOX/remote.git" ;;
        "config get") echo PROTOCOL ;;
        *) test -e "$BOX/remote.git" && echo 'ANSWER' ;;
      esac""";
  private static final String GH =
      FORGE
          .replace("PROTOCOL", "https")
          .replace("ANSWER", "{\"url\": \"https://forge.test/acme/kit\", \"isPrivate\": true}");
  private static final String GLAB =
      FORGE
          .replace("PROTOCOL", "ssh")
          .replace(
              "ANSWER",
              "{\"http_url_to_repo\": \"https://forge.test/acme/kit.git\", \"ssh_url_to_repo\": \"git@forge.test:acme/kit.git\", \"visibility\": \"private\"}");

  @BeforeEach
  void redirectTheAddresses() {
    lok.sh(
            "for u in https://forge.test/ git@forge.test:; do git config --global --add \"url.$BOX/remote.git.insteadOf\" ${u}acme/kit.git; done")
        .exits(0);
  }

  @Test
  void aFailureAtEachStepCanBeRepeated() {
    lok.tool("gh", GH).sh("touch \"$BOX/denied\"").exits(0);
    create().exits(1).says("not signed in", "the same command goes on");
    lok.sh(
            "cd \"$BOX\" && rm denied && git init -q --bare remote.git && ln -s /usr/bin/false remote.git/hooks/pre-receive")
        .exits(0);
    create().exits(1).says("the same command goes on");
    lok.sh("rm \"$BOX/remote.git/hooks/pre-receive\"").exits(0);
    create().exits(0).shows("lok hub add team https://forge.test/acme/kit.git --follow");
    create().exits(0);
    lok.sh("git -C \"$BOX/remote.git\" log --all --format=%s").stdout("Set up the hub\n");
  }

  @Test
  void glabGetsOnlyTheSkillsAndTheRegistry() {
    lok.tool("glab", GLAB)
        .file("kit/notes.txt", "Private.")
        .file("kit/skills/tea/SKILL.md", "---\nname: tea\ndescription: Brews.\n---\nBoil.\n")
        .file("kit/skills/tea/.env", "A=1");
    create().exits(3).says("in `tea`, .env");
    lok.sh("rm kit/skills/tea/.env").exits(0);
    create().exits(0).shows("git@forge.test:acme/kit.git", "1 skill");
    lok.sh("git -C \"$BOX/remote.git\" log --all --name-only --format=")
        .stdout("registry.json\nskills/tea/SKILL.md\n");
    lok.sh("cat \"$BOX/forge.log\"").shows("repo create acme/kit --private --skipGitInit");
  }

  @Test
  void nothingIsPushedToAPublicOrUsedRepository() {
    lok.tool("gh", GH.replace("true", "false"));
    create().exits(1).says("is not private");
    lok.tool("gh", GH)
        .sh(
            "git init -q ../other && cd ../other && git commit -q --allow-empty -m x && git push -q \"$BOX/remote.git\" HEAD")
        .exits(0);
    create().exits(1).says("has other commits");
    lok.run("hub", "init", "../other", "--create", "acme/kit").exits(2).says("whole history");
  }

  @Test
  void badUsageCreatesNothing() {
    create().exits(2).says("neither was found");
    lok.tool("gh", GH).tool("glab", GLAB);
    create().exits(2).says("--forge");
    lok.run("hub", "init", "--create", "kit").exits(2).says("OWNER/NAME");
    lok.run("hub", "init", "--forge", "github").exits(2).says("needs --create");
    assertThat(lok.path("kit")).doesNotExist();
  }

  private Ending create() {
    return lok.run("hub", "init", "--create", "acme/kit");
  }
}
