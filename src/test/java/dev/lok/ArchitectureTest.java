package dev.lok;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.net.URLConnection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// The rules of docs/architecture.md.
class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.lok");

  /// From the top down.
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("cli"),
          List.of("mcp", "web", "hub", "wave", "eval"),
          List.of("run"),
          List.of("engine", "skill"),
          List.of(
              "workflow",
              "template",
              "backend",
              "consensus",
              "project",
              "agent",
              "journal",
              "memory",
              "edit",
              "worktree",
              "arf",
              "plan",
              "gather",
              "review"),
          List.of("config", "git", "forge", "http", "db"),
          List.of(
              "diagnostic",
              "console",
              "process",
              "files",
              "toml",
              "yaml",
              "json",
              "markdown",
              "html",
              "secret"));

  @Test
  void everyPackageHasALayerAndIsNullMarked() {
    assertThat(
            MAIN.stream()
                .map(type -> type.getPackageName().replaceFirst("(dev\\.lok\\.\\w+).*", "$1"))
                .distinct())
        .containsExactlyInAnyOrderElementsOf(
            LAYERS.stream().flatMap(List::stream).map(name -> "dev.lok." + name).toList());
    assertThat(MAIN).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
  }

  @Test
  void importsPointDown() {
    for (int layer = 1; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.subList(layer, layer + 1)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LAYERS.subList(0, layer)))
          .check(MAIN);
    }
  }

  /// Each row lists the parts of one package from the top down.
  @ParameterizedTest
  @ValueSource(
      strings = {
        "cli cli.startup cli.ask cli.review cli.plan cli.work cli.workflow cli.wave cli.runs"
            + " cli.setup cli.skill cli.skill.backup cli.hub cli.eval cli.web cli.schedule cli.library cli.picker cli.shared cli.view",
        "engine engine.step engine.call engine.state engine.resume engine.event",
        "skill.backup skill.discover skill.ops skill.history skill.live skill",
        "hub.result hub hub.score",
        "skill.fetched skill",
        "backend backend.acp backend.cli backend.http backend.call",
        "hub hub.index",
        "template template.shell",
        "hub hub.follow",
        "edit edit.parse",
        "web web.runs web.race web.findings web.skills web.changes web.waves web.charts web.page",
        "config.trust config config.work config.acp",
        "wave.report wave wave.state wave.repository wave.file",
        "run.detach run run.attempt run.branch"
      })
  void thePartsOfAPackageImportOnlyLaterOnes(String row) {
    List<String> parts = Stream.of(row.split(" ")).map(part -> "dev.lok." + part).toList();
    for (int part = 1; part < parts.size(); part++) {
      noClasses()
          .that()
          .resideInAPackage(parts.get(part))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(parts.subList(0, part).toArray(String[]::new))
          .check(MAIN);
    }
  }

  @Test
  void noPackageHasMoreThanTwentyFiveFiles() {
    assertThat(
            MAIN.stream()
                .filter(JavaClass::isTopLevelClass)
                .collect(groupingBy(JavaClass::getPackageName, counting())))
        .allSatisfy((name, files) -> assertThat(files).as(name).isLessThanOrEqualTo(25));
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.lok.(**)").should().beFreeOfCycles().check(MAIN);
  }

  @ParameterizedTest
  @CsvSource({
    "picocli.., cli..",
    "io.modelcontextprotocol.., mcp",
    "com.agentclientprotocol.., backend.acp",
    "org.tomlj.., toml",
    "tools.jackson.., json",
    "com.networknt.., json",
    "org.eclipse.jgit.., git",
    "io.pebbletemplates.., html",
    "com.sun.net.httpserver.., web",
    "org.commonmark.., markdown",
    "com.cronutils.., wave.file",
    "java.sql.., db",
    "org.sqlite.., db",
    "org.jline.., console",
    "org.snakeyaml.., yaml",
    "org.apache.commons.compress.., skill.content",
    "java.lang.foreign.., process",
    "dev.lok.console.., cli.."
  })
  void eachLibraryIsUsedInOnePackage(String library, String user) {
    noClasses()
        .that()
        .resideOutsideOfPackages("dev.lok." + user, library)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(MAIN);
  }

  @Test
  void reactorStaysWithTheTwoSdksThatNeedIt() {
    noClasses()
        .that()
        .resideOutsideOfPackages("dev.lok.mcp", "dev.lok.backend.acp")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("reactor..")
        .check(MAIN);
  }

  @Test
  void runNeedsNeitherACommandLineNorATerminal() {
    noClasses()
        .that()
        .resideInAPackage("dev.lok.run..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("picocli..", "dev.lok.console..", "dev.lok.cli..")
        .check(MAIN);
  }

  /// The check covers method references as well as calls.
  @ParameterizedTest
  @CsvSource({
    "dev.lok.engine.PreparedWorkflow, run",
    "dev.lok.engine.resume.ClaimedRun, claim",
    "dev.lok.edit.Undo, of"
  })
  void onlyRunStartsResumesAndUndoesRuns(String owner, String method) {
    assertThat(MAIN.get(owner).getAccessesToSelf())
        .filteredOn(access -> access.getName().equals(method))
        .extracting(access -> access.getOriginOwner().getPackageName())
        .containsOnly("dev.lok.run");
  }

  @Test
  void onlyHttpOpensConnections() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.lok.http")
        .should()
        .dependOnClassesThat()
        .areAssignableTo(URLConnection.class)
        .orShould()
        .dependOnClassesThat()
        .resideInAPackage("java.net.http..")
        .check(MAIN);
  }

  @Test
  void onlyMainTouchesTheProcessEnvironment() {
    noClasses()
        .that()
        .doNotHaveSimpleName("Main")
        .should()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .orShould()
        .callMethod(System.class, "getenv")
        .orShould()
        .callMethod(System.class, "getenv", String.class)
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .check(MAIN);
  }

  /// The build takes the date format out of the SQLite driver.
  @Test
  void noDateGoesThroughJdbc() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(java.sql.Date.class, java.sql.Time.class, java.sql.Timestamp.class)
        .check(MAIN);
  }

  @Test
  void noStaticFieldIsReassigned() {
    fields().that().areStatic().should().beFinal().check(MAIN);
  }

  private static String[] packages(List<List<String>> layers) {
    return layers.stream()
        .flatMap(List::stream)
        .map(name -> "dev.lok." + name + "..")
        .toArray(String[]::new);
  }
}
