package dev.lok.skill;

import static java.util.Objects.requireNonNullElse;

import dev.lok.agent.Agent;
import dev.lok.agent.Agents;
import dev.lok.config.Config;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.Spelling;
import dev.lok.files.Folders;
import dev.lok.git.Git;
import dev.lok.process.Editor;
import dev.lok.process.Environment;
import dev.lok.project.Trust;
import dev.lok.project.Workspace;
import dev.lok.secret.Secrets;
import dev.lok.skill.compat.Machine;
import dev.lok.skill.content.Manifest;
import dev.lok.skill.source.ContentCache;
import dev.lok.skill.source.Observer;
import dev.lok.skill.source.Origin;
import dev.lok.skill.source.Sources;
import dev.lok.skill.spec.Names;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.LockFile;
import dev.lok.skill.store.Outlet;
import dev.lok.skill.store.Pin;
import dev.lok.skill.store.Placements;
import dev.lok.skill.store.Shelf;
import dev.lok.skill.store.Slot;
import dev.lok.skill.store.TextLinks;
import dev.lok.skill.store.Transaction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The skills and locked workflows of one scope, with the means to fetch more.
public final class Library implements AutoCloseable {
  private final Environment environment;
  private final Shelf shelf;
  private final Agents agents;
  private final Sources sources;
  private final Workspace workspace;
  private final SkillPolicy policy;
  private final Observer observer;
  private @Nullable List<Outlet> outlets;
  private @Nullable List<String> readers;
  private @Nullable Placements placements;

  /// Reads nothing but the table of agents.
  public Library(Workspace workspace, boolean global, boolean offline, Observer observer) {
    this.environment = workspace.environment();
    this.shelf = Shelf.of(environment.places(), workspace.project().root(), global);
    // A project has no say in what goes where in the user's home.
    Config own =
        workspace.files().project().isEmpty()
            ? workspace.config()
            : workspace.withoutProjectSettings().config();
    Config config = shelf.global() ? own : workspace.config();
    this.policy = new SkillPolicy(own.sharing().skills(), config.sharing().skills());
    this.agents = Agents.of(config.agents(), environment, shelf.root());
    this.sources =
        new Sources(
            environment.in(shelf.root()),
            workspace.processes(),
            shelf.ownFiles(),
            offline,
            policy.allowance(environment.in(shelf.root())),
            observer);
    this.workspace = workspace;
    this.observer = observer;
  }

  public Shelf shelf() {
    return shelf;
  }

  public Agents agents() {
    return agents;
  }

  /// What the lock lists, and then the other skills in the store.
  public List<Holding> holdings() {
    Transaction.settle(environment, shelf.lockFile(), observer::warn);
    return holdings(readLock());
  }

  /// Those that are named; if none is, all.
  public List<Holding> named(List<String> names) {
    return pick(holdings(), names);
  }

  public boolean has(String name) {
    return holdings().stream().anyMatch(holding -> isCalled(holding, name));
  }

  /// The ids of the agents that see a skill now.
  List<String> agentsOf(Holding holding) {
    Stream<String> linked =
        slotsOf(holding).stream()
            .filter(slot -> Files.exists(slot.path()))
            .flatMap(slot -> slot.outlet().agents().stream())
            .filter(Agent::detected)
            .map(Agent::id);
    return holding.kind() != Pin.Kind.SKILL || !holding.isPresent()
        ? List.of()
        : Stream.concat(linked, readers().stream()).sorted().toList();
  }

  @Override
  public void close() {
    sources.close();
  }

  public Environment environment() {
    return environment;
  }

  public Sources sources() {
    return sources;
  }

  public Observer observer() {
    return observer;
  }

  public Workspace workspace() {
    return workspace;
  }

  public SkillPolicy policy() {
    return policy;
  }

  public Git git() {
    return workspace.git();
  }

  /// This machine, with the agents that are named, or else those detected.
  public Machine machine(List<String> named) {
    return new Machine(
        environment, workspace.project().root(), workspace.processes(), agents.named(named));
  }

  /// Refuses a name that is no skill, or whose files are not there.
  public Holding installedSkill(String name) {
    return named(List.of(name)).stream()
        .filter(holding -> holding.skillFile().isPresent())
        .findFirst()
        .orElseThrow(
            () ->
                Diagnostic.error("there is no installed skill `" + name + "`")
                    .help("run `lok skill install`")
                    .refusal());
  }

  /// A holding's files, as every command reads them.
  public InstalledFiles installed(Holding holding) {
    return new InstalledFiles(this, holding, holding.place());
  }

  /// Changes when any file in the store does, but for litter.
  public String fingerprint() {
    return new Diagnostics()
        .attempt(() -> Manifest.withoutLitter(shelf.store()).digest())
        .orElse("");
  }

  Secrets secrets() {
    return workspace.backends().secrets();
  }

  Editor editor() {
    return new Editor(environment, workspace.processes());
  }

  ContentCache cache() {
    return new ContentCache(environment.places());
  }

  Placements placements() {
    if (placements == null) {
      placements = new Placements(shelf, environment.places());
    }
    return placements;
  }

  /// Whether the files are an earlier version that lok put there, and that nobody has edited.
  boolean isBehind(Holding holding) {
    Pin pin = holding.pin();
    return pin != null
        && !placements().has(holding.place(), pin)
        && placements()
            .at(holding.place())
            .filter(
                placed ->
                    !placed.sha256().equals(pin.sha256())
                        && placed.sha256().equals(installed(holding).digest()))
            .isPresent();
  }

  /// Whether a folder is the very one that the files come from.
  boolean isSource(@Nullable Origin origin, Path folder) {
    return origin != null
        && origin.commit() == null
        && !(origin.source() + origin.path()).contains("\0")
        && Folders.resolved(
                environment.in(shelf.root()).resolve(origin.source()).resolve(origin.path()))
            .equals(Folders.resolved(folder));
  }

  boolean mayWrite(Path folder) {
    return shelf.global() || new Trust(workspace).allowsWriting(folder);
  }

  /// A warning, if nothing can be linked into an agent's folder.
  Optional<Diagnostic> obstacleTo(Outlet outlet) {
    if (!mayWrite(outlet.real())) {
      return Optional.of(
          Diagnostic.warning(
                  environment.display(outlet.folder())
                      + " leads out of the project or into .git, so nothing is linked there")
              .help("if you chose that folder, pass --trust"));
    }
    return Outlet.obstacleTo(outlet.folder())
        .map(
            file ->
                Diagnostic.warning(
                        environment.display(file)
                            + " is a file where a folder belongs, so nothing is linked for "
                            + outlet.agents().getFirst().name())
                    .help(
                        TextLinks.target(file).filter(Files::isDirectory).isPresent()
                            ? "git may have checked a link out as text, which `lok skill install` mends"
                            : "move it aside, then run `lok skill link`"));
  }

  /// Comes before anything else reads the folders, since it changes where they are.
  void mendTextLinks() {
    for (Path link : TextLinks.mend(shelf, agents.all())) {
      observer.note(environment.display(link) + " was checked out as text, and is a link again.");
    }
  }

  List<Pin> readLock() {
    return LockFile.read(shelf.lockFile(), environment.display(shelf.lockFile()));
  }

  /// Without a lock there is nothing to hold anything against, and that is no success.
  void requireLock() {
    Transaction.settle(environment, shelf.lockFile(), observer::warn);
    if (!Files.exists(shelf.lockFile())) {
      throw Diagnostic.error("there is no " + environment.display(shelf.lockFile()))
          .help(
              "`lok skill add SOURCE` starts one"
                  + (shelf.global() ? "" : "; for your own skills, pass -g"))
          .refusal();
    }
  }

  List<Holding> holdings(List<Pin> pins) {
    var all = new LinkedHashMap<Path, Holding>();
    pins.stream()
        .map(pin -> Holding.of(pin, shelf))
        .forEach(holding -> all.put(holding.place(), holding));
    for (Path folder : Folders.list(shelf.store())) {
      if (!all.containsKey(folder) && isSkill(folder)) {
        all.put(
            folder,
            new Holding(Pin.Kind.SKILL, String.valueOf(folder.getFileName()), folder, null));
      }
    }
    return List.copyOf(all.values());
  }

  static boolean isSkill(Path folder) {
    return SkillFile.among(Set.of(requireNonNullElse(folder.toFile().list(), new String[0])))
        .isPresent();
  }

  List<Holding> pick(List<Holding> all, List<String> names) {
    for (String name : names) {
      if (all.stream().noneMatch(holding -> isCalled(holding, name))) {
        throw Diagnostic.error(
                "there is nothing called `"
                    + name
                    + "` "
                    + (shelf.global() ? "among your own skills" : "in this project"))
            .help(
                Spelling.suggestion(name, all.stream().map(Holding::name).toList())
                    .orElse(
                        name.contains("/")
                            ? "to take skills from a source, run `lok skill add " + name + "`"
                            : "`lok skill list` shows the project's skills, and with -g your own"))
            .refusal();
      }
    }
    return all.stream()
        .filter(
            holding -> names.isEmpty() || names.stream().anyMatch(name -> isCalled(holding, name)))
        .toList();
  }

  /// The agents' folders that exist, whether or not their agents are detected.
  List<Outlet> outlets() {
    if (outlets == null) {
      outlets =
          Outlet.of(agents.all(), shelf).stream()
              .filter(outlet -> Files.isDirectory(outlet.real()) && mayWrite(outlet.real()))
              .toList();
    }
    return outlets;
  }

  List<Slot> slotsOf(Holding holding) {
    return holding.kind() != Pin.Kind.SKILL
        ? List.of()
        : outlets().stream()
            .map(outlet -> new Slot(outlet, holding.place(), environment.places()))
            .toList();
  }

  /// The detected agents that need no link.
  List<String> readers() {
    if (readers == null) {
      readers =
          agents.detected().stream()
              .filter(agent -> Outlet.readsStore(agent, shelf))
              .map(Agent::id)
              .toList();
    }
    return readers;
  }

  private static boolean isCalled(Holding holding, String name) {
    return Names.areSame(holding.name(), name) || holding.folder().equals(name);
  }
}
