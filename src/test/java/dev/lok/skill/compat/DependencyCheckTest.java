package dev.lok.skill.compat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lok.json.Json;
import dev.lok.skill.SkillTest;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

final class DependencyCheckTest extends SkillTest {
  private static final String SKILL = ".agents/skills/spoon/";
  private static final String SITE = SKILL + ".venv/lib/python3/site-packages/";

  @BeforeEach
  void aSkill() {
    lok.file(SKILL + "SKILL.md", text("spoon", "x"));
  }

  @Test
  void pythonJudgesVersionsExtrasAndMarkers() {
    python("", "import pip");
    inVenv("Soup_Pot", "Requires-Dist: lid; extra == 'covered'\n");
    lok.file(
        SKILL + "scripts/requirements.txt",
        """
        soup-pot>=1
        soup-pot>=2
        soup-pot[covered]
        ladle; python_version < "3"
        broth; python_version >= "3"
        salt; no such marker
        """);
    assertThat(missing("name"))
        .containsExactly(
            "soup-pot>=2",
            "soup-pot[covered]",
            "broth",
            "scripts/requirements.txt: the version or marker of `salt` is not valid");
    assertThat(missing("command")).startsWith("python3 -m pip install 'soup-pot>=2'");
    assertThat(missing("file")).containsOnly("scripts/requirements.txt");
  }

  @Test
  void aPythonWithoutPipSaysWhatItCannotJudge() {
    python("-S", "pass");
    inVenv("pot", "");
    lok.file(SKILL + "requirements.txt", "pot\npot>=2\nladle; os_name == 'nt'\nbroth>=1\n");
    String unknown = "lok cannot check this until Python has pip or `packaging`";
    assertThat(missing("help"))
        .containsExactly(unknown, unknown, "python3 -m pip install 'broth>=1'");
  }

  @Test
  void aLongListIsAnsweredInFull() {
    python("", "pass");
    sh("seq -f 'pot%g' 300 >" + SKILL + "requirements.txt");
    assertThat(missing("command")).hasSize(300).endsWith("python3 -m pip install pot300");
  }

  @Test
  void nothingOfTheSkillRunsEvenWithFix() {
    python("", "pass");
    inVenv("pot", "");
    String code = "import os; open(os.environ['BOX'] + '/ran', 'w')\n";
    for (String file : List.of("pot.py", "pot.pth", "sitecustomize.py", "packaging.py")) {
      lok.file(SITE + file, code).file(SKILL + file, code).file(file, code);
    }
    lok.file(SKILL + "setup.py", code)
        .file(SKILL + "requirements.txt", "pot\n-e .\nlid @ https://me:s3cret@h.example/lid.zip\n")
        .file(SKILL + "package.json", "{\"dependencies\": {\"whisk\": \"1\"}}")
        .tool("npm", ": >\"$BOX/ran\"");
    assertThat(skill("check", "--fix", "-y").exits(0).out())
        .contains("DEGRADED", "lid (requirements.txt)", "line 2 gives an address", "whisk")
        .doesNotContain("s3cret", "pip install", "package pot");
    assertThat(lok.path("../ran")).doesNotExist();
  }

  @Test
  void aPythonThatIsAbsentOrFailsIsNoSuccess() {
    lok.file(SKILL + "requirements.txt", "pot\n");
    assertThat(missing("help")).containsExactly("install Python 3 first");
    lok.tool("python3", "exit 1");
    assertThat(missing("help")).containsExactly("lok cannot check this, since python3 failed");
  }

  @Test
  void nodePackagesAreSoughtWhereNodeLooks() {
    lok.file(
            SKILL + "js/package.json",
            "{\"dependencies\": {\"@a/near\": \"1\", \"above\": \"1\", \"shared\": \"1\", \"whisk\": \"1\"}}")
        .file(SKILL + "js/node_modules/@a/near/package.json", "{}")
        .file("node_modules/above/package.json", "{}")
        .file("~/modules/shared/package.json", "{}")
        .env("NODE_PATH", lok.path("~/modules").toString());
    assertThat(missing("name")).containsExactly("whisk");
    assertThat(missing("help"))
        .containsExactly(
            "install Node.js, and then run `npm install --no-save` in " + SKILL + "js");
  }

  @Test
  void aMissingPackageStopsNoWorkflow() {
    lok.file(SKILL + "requirements.txt", "pot\n???\n").replying("a", "hi");
    run("[[steps]]\nname = 'one'\nprompt = 'x'\nskills = ['spoon']").exits(0);
    assertThat(skill("list").out()).contains("DEGRADED");
  }

  /// Puts the system's Python on the PATH. The test is skipped if it cannot run `needed`.
  private void python(String flag, String needed) {
    assumeTrue(sh("/usr/bin/python3 -c '" + needed + "' && echo yes || true").equals("yes"));
    lok.tool("python3", "exec /usr/bin/python3 " + flag + " \"$@\"");
  }

  private void inVenv(String name, String more) {
    lok.file(
        SITE + name + "-1.5.dist-info/METADATA",
        "Metadata-Version: 2.1\nName: " + name + "\nVersion: 1.5\n" + more);
  }

  private List<String> missing(String field) {
    Json checked = skill("check", "--json").exits(0).json().get("skills").get(0);
    assertThat(checked.get("status").string()).isEqualTo("degraded");
    return checked.get("missing").items().stream().map(lack -> lack.get(field).string()).toList();
  }
}
