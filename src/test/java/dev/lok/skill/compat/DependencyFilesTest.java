package dev.lok.skill.compat;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// In the tables, `¶` ends a line, and `†` marks a package that a plain `pip install` may not get.
final class DependencyFilesTest extends ScenarioTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
          a>=2  # why¶# b¶¶  C.d_e                        → a>=2 & C.d_e
          a [x, y] (>= 1.0, < 2)¶b~=1.4,¶c==1.*           → a[x,y]>=1.0,<2 & b~=1.4 & c==1.*
          a>=1;python_version<"3.9"                       → a>=1 if python_version<"3.9"
          a\\¶>=1,\\¶ <2¶# not joined \\¶b\\              → a>=1,<2 & b
          a==1 \\¶ --hash=sha256:00 \\¶ --hash=sha256:11¶b → a==1† & b
          a[x] @ https://h.example/a.zip#sha1=0 ; os_name=="nt" → a[x]† if os_name=="nt"
          a@git+ssh://git@h.example/a.git@v1              → a†
          -e git+https://h.example/x.git#egg=a&subdirectory=s → a†
          https://h.example/a_b-1.0-py3-none-any.whl¶c-2-py3-none-any.whl → a_b† & c†
          a¶--extra-index-url https://h.example/simple    → a†
          -c pins.txt¶a                                   → a†
          a¶git+https://me:s3cret@h.example/x.git         → a & line 2 gives an address, and no package's name
          a.tar.gz¶-e .                                   → line 1 gives an address, and no package's name & line 2 gives an address, and no package's name
          pip install a¶b=1¶c>=1 --user¶d                 → line 1 is not a requirement & line 2 is not a requirement & line 3 is not a requirement & d
          --frob¶a                                        → line 1 has an option that lok does not know & a†
          """)
  void requirementsAreReadAsPipReadsThem(String text, String expected) {
    assertThat(read("requirements.txt", text)).isEqualTo(expected);
  }

  @Test
  void anIncludeStartsAtItsOwnFileAndNeverLeavesTheSkill() {
    lok.file("s/lists/base list.txt", "a\n--requirement=more.txt\n")
        .file("s/lists/more.txt", "b\n-r../x/requirements.txt\n")
        .file("outside.txt", "secret\n")
        .sh("ln -s ../outside.txt s/link.txt")
        .exits(0);
    String outside = " includes a file that is not in the skill";
    assertThat(
            read(
                "x/requirements.txt",
                "-r '../lists/base list.txt'¶-r ../../outside.txt¶-r ../link.txt¶-r https://h.example/r.txt"))
        .isEqualTo("a & b & line 2" + outside + " & line 3" + outside + " & line 4" + outside);
  }

  @Test
  void whatPowerShellSavesIsRead() {
    lok.file("s/requirements.txt", "\uFEFFa==1\r\nb\\\r\n>2\r\n".getBytes(UTF_16LE));
    assertThat(all()).isEqualTo("a==1 & b>2");
    lok.file("s/requirements.txt", "a==1\r\n".getBytes(UTF_16LE));
    assertThat(all()).isEqualTo("it is not text in UTF-8");
  }

  @Test
  void installedPackagesAreNotTheSkillsOwn() {
    lok.file("s/node_modules/x/package.json", "{\"dependencies\": {\"no\": \"1\"}}")
        .file("s/env/pyvenv.cfg", "")
        .file("s/env/share/requirements.txt", "no")
        .file("s/tool/pyproject.toml", "project.dependencies = ['b']");
    assertThat(read("deep/er/requirements.txt", "a¶-e ../../tool[x]")).isEqualTo("a & b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
          [project]¶dependencies = ['a[x]>=1', 'b; os_name=="nt"']¶optional-dependencies.x = ['no'] → a[x]>=1 & b if os_name=="nt"
          project.dependencies = ['a_b', 'c']¶tool.uv.sources.A-b = {git = 'x'} → a_b† & c
          project.dependencies = ['a']¶[[tool.uv.index]]¶url = 'x'  → a†
          project.dependencies = ['a', 3]                           → a & item 2 of `project.dependencies` is not a requirement
          project.dependencies = 'a'                                → `project.dependencies` is not a list
          project.dynamic = ['dependencies']                        → its dependencies are known only when it is built
          project.dynamic = ['dependencies']¶tool.setuptools.dynamic.dependencies.file = ['list.in'] → listed
          a = 1¶b = = 2                                             → line 2 is not valid TOML
          [tool.ruff]¶line-length = 80                              → §§
          [tool.poetry.dependencies]¶python = '^3.9'¶a = '^1.2.3'¶b = '^0.2.3'¶c = '^0.0' → a>=1.2.3,<2 & b>=0.2.3,<0.3 & c>=0.0,<0.1
          [tool.poetry.dependencies]¶a = '~1.2.3'¶b = '~1'¶c = '*'¶d = '1.2'¶e = '>= 1, < 2' → a>=1.2.3,<1.3 & b>=1,<2 & c & d==1.2 & e>=1,<2
          [tool.poetry.dependencies]¶a = {version = '1', optional = true}¶b = {git = 'x', extras = ['y']} → b[y]†
          tool.poetry.dependencies.a = [{version = '1', python = '<3.8'}, {version = '2', platform = 'win32'}] → a==1 if python_version < '3.8' & a==2 if sys_platform == 'win32'
          tool.poetry.dependencies.a = '1 || 2'                     → lok does not understand the entry of `a`
          """)
  void pyprojectIsReadInBothForms(String text, String expected) {
    lok.file("s/list.in", "listed");
    assertThat(read("pyproject.toml", text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
          {"dependencies": {"a": "1", "@s/b": "1"}, "devDependencies": {"no": "1"}} → a & @s/b
          {"dependencies": {"no": "1", "a": "1"}, "optionalDependencies": {"no": "1"}} → a
          {"peerDependencies": {"a": "1", "no": "1"}, "peerDependenciesMeta": {"no": {"optional": true}}} → a
          {"dependencies": {"../x": "1"}} → a key of `dependencies` is not a valid package name
          {"dependencies": ["a"]}         → `dependencies` is not an object
          {"dependencies": {"a": "1",}}   → it is not a valid JSON object
          """)
  void packageJsonGivesWhatRunningNeeds(String text, String expected) {
    assertThat(read("scripts/package.json", text)).isEqualTo(expected);
  }

  private String read(String name, String text) {
    lok.file("s/" + name, text.replace('¶', '\n'));
    return all();
  }

  private String all() {
    return DependencyFiles.in(lok.path("s")).stream()
        .map(
            each ->
                switch (each) {
                  case Dependency.Python python ->
                      python.name()
                          + python.detail()
                          + (python.isPublic() ? "" : "†")
                          + (python.marker().isEmpty() ? "" : " if " + python.marker());
                  case Dependency.Node node -> node.name();
                  case Dependency.Unreadable unreadable -> unreadable.reason();
                })
        .collect(joining(" & "));
  }
}
