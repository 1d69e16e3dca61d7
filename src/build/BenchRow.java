import java.io.IOException;
import java.util.List;

/// One row of the benchmark. Only `script` and the floor's script are timed.
///
/// @param fixture creates what the row needs, once
/// @param reset runs before each timed script
/// @param check fails unless `script` really did its work. The file `out` has that script's stdout
record BenchRow(
    String name,
    String title,
    Fixture fixture,
    String reset,
    String script,
    String check,
    Floor floor) {
  interface Fixture {
    void create(BenchHome home) throws IOException, InterruptedException;
  }

  /// The least time that the work could take, or a simpler tool that does its core.
  record Floor(String title, String script) {}

  private static final Fixture NOTHING = _ -> {};

  private static final Floor JVM = new Floor("`java -version`", "\"$JAVA_HOME/bin/java\" -version");

  static List<BenchRow> all() {
    return List.of(runs(), starts(), agents(), skills()).stream().flatMap(List::stream).toList();
  }

  private static List<BenchRow> runs() {
    return List.of(
        calls("lanes", "Four uneven chains of calls", new Floor("The longest chain", "sleep 4.5")),
        calls("each", "`for_each` over 30 calls", new Floor("One call", "sleep 1")),
        calls("wide", "1,000 calls at once", new Floor("One call", "sleep 5")),
        new BenchRow(
            "chain",
            "2,000 scripts in a chain",
            NOTHING,
            "rm -f marks",
            "lok run chain.toml",
            "[ $(wc -l <marks) -eq 2000 ]",
            new Floor("`make`", "make s1999")));
  }

  private static List<BenchRow> starts() {
    return List.of(
        start("one", "One script", "lok run one.toml", "done"),
        new BenchRow(
            "cold",
            "One script, with an empty cache folder",
            NOTHING,
            "rm -rf empty",
            "export CI=true XDG_CACHE_HOME=\"$HOME/empty\"; lok run one.toml",
            "grep -qx done out",
            JVM),
        start("help", "`run --help`", "lok run --help", "Usage:.*"),
        start(
            "completion", "Completing a workflow's name", "lok completion bash -- run to", "tour"));
  }

  private static List<BenchRow> agents() {
    String freshClone = "rm -rf p w .local/state/lok/waves; git clone -q small p";
    String tick = "lok -C p -c \"$HOME/agents.toml\" --trust wave tick";
    String isDelivered = "git -C p diff main lok/chores/task | grep -qx +by-a0";
    return List.of(
        new BenchRow(
            "race",
            "A race of three agents on 20,000 files",
            BenchFixtures::largeProject,
            "git -C large checkout -q .",
            "lok -C large -c \"$HOME/agents.toml\" do -b a0,a1,a2 --verify true 'Add a line.'",
            "[ $(grep -c '^by-a' large/0/0.txt) -eq 1 ]",
            new Floor(
                "Three of `git clone --shared`, `git status` and `rm -rf`, at once",
                """
                attempt() { git clone -q --shared large "$1"; git -C "$1" status -s; rm -rf "$1"; }
                attempt w1 & first=$!
                attempt w2 & second=$!
                attempt w3; wait $first; wait $second
                """)),
        new BenchRow(
            "tick",
            "A wave's tick that delivers one task, on 1,000 files",
            BenchFixtures::projectWithWave,
            freshClone,
            tick,
            isDelivered,
            new Floor(
                "Cloning, changing a line, committing and pushing with git",
                """
                git clone -q --shared p w; echo line >>w/0/0.txt; git -C w commit -qam Task
                git -C w push -q origin HEAD:task; rm -rf w
                """)),
        new BenchRow(
            "idle",
            "A wave's tick with nothing due",
            home -> {
              BenchFixtures.projectWithWave(home);
              home.run(freshClone + "; " + tick + "; " + isDelivered);
            },
            "",
            tick,
            "grep -q '^chores: ' out; [ $(git -C p branch --list 'lok/*' | wc -l) -eq 1 ]",
            new Floor(
                "`java -version`, and listing the branches and the backlog with git",
                JVM.script + "; git -C p for-each-ref; git -C p ls-tree -r main .lok/waves")));
  }

  private static List<BenchRow> skills() {
    String add = "lok -C p skill add \"file://$HOME/kit\" --all";
    String areInstalled = "[ $(ls p/.agents/skills | wc -l) -eq 500 ]";
    var clone =
        new Floor(
            "`git clone` and `sha256sum`, which scan and link nothing",
            "git clone -q \"file://$HOME/kit\" p/clone; find p/clone -name '*.md' -exec sha256sum {} +");
    return List.of(
        new BenchRow(
            "add",
            "Adding 500 skills",
            BenchFixtures::skills,
            "rm -rf p .cache/lok/git; mkdir -p p/.lok",
            add,
            areInstalled,
            clone),
        new BenchRow(
            "restore",
            "Restoring 500 skills",
            home -> {
              BenchFixtures.skills(home);
              home.run("rm -rf p; mkdir -p p/.lok; " + add + "; cp p/lok.lock kept.lock");
            },
            "rm -rf p; mkdir p; cp kept.lock p/lok.lock",
            "lok -C p skill install",
            areInstalled,
            clone),
        new BenchRow(
            "search",
            "Searching a hub of 500 skills",
            BenchFixtures::hub,
            "",
            "lok skill search --offline check an invoice",
            "sed -n 2p out | grep -q '^s250 '",
            new Floor(
                "`git grep`, which ranks nothing",
                "git -C kit grep -il -e check -e invoice main -- '*/SKILL.md'")));
  }

  /// A row that runs the workflow of its name. A call that fails would fail the run.
  private static BenchRow calls(String name, String title, Floor floor) {
    return new BenchRow(
        name, title, NOTHING, "", "lok run " + name + ".toml", "grep -q ok out", floor);
  }

  /// A row for a short command, which must print a line that matches `line`.
  private static BenchRow start(String name, String title, String script, String line) {
    return new BenchRow(name, title, NOTHING, "", script, "grep -qx '" + line + "' out", JVM);
  }
}
