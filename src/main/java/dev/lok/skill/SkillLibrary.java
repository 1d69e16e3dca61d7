package dev.lok.skill;

import static java.util.Objects.requireNonNullElse;

import dev.lok.agent.Agent;
import dev.lok.agent.Agents;
import dev.lok.config.Config;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.files.Folders;
import dev.lok.git.Git;
import dev.lok.process.Editor;
import dev.lok.process.Environment;
import dev.lok.project.Trust;
import dev.lok.project.Workspace;
import dev.lok.secret.Secrets;
import dev.lok.skill.compat.CompatibilityChecker;
import dev.lok.skill.content.FileHashes;
import dev.lok.skill.content.Litter;
import dev.lok.skill.source.ContentCache;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.source.ProgressListener;
import dev.lok.skill.source.SourceFetcher;
import dev.lok.skill.spec.FolderNames;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.AgentChoice;
import dev.lok.skill.store.AgentFolder;
import dev.lok.skill.store.AgentLink;
import dev.lok.skill.store.FileTransaction;
import dev.lok.skill.store.InstallRecord;
import dev.lok.skill.store.LiveLink;
import dev.lok.skill.store.LockEntry;
import dev.lok.skill.store.LockFile;
import dev.lok.skill.store.ScopePaths;
import dev.lok.skill.store.TextLinks;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The skills, subagents and locked workflows of one scope: a project, or the user's home.
public final class SkillLibrary implements AutoCloseable {
  private final Environment environment;
  private final ScopePaths paths;
  private final Agents agents;
  private final SourceFetcher sources;
  private final Workspace workspace;
  private final SkillPolicy policy;
  private final ProgressListener listener;
  private final Map<LockEntry.Kind, List<AgentFolder>> agentFolders =
      new EnumMap<>(LockEntry.Kind.class);
  private final Map<LockEntry.Kind, List<AgentFolder>> knownFolders =
      new EnumMap<>(LockEntry.Kind.class);
  private @Nullable List<String> readers;
  private @Nullable InstallRecord installRecord;

  /// Opens the library. Only the table of agents is read at this point.
  public SkillLibrary(
      Workspace workspace, boolean global, boolean offline, ProgressListener listener) {
    this.environment = workspace.environment();
    this.paths = ScopePaths.of(environment.directories(), workspace.project().root(), global);
    // A project's settings must not decide where files go in the user's home.
    Config own =
        workspace.files().project().isEmpty()
            ? workspace.config()
            : workspace.withoutProjectSettings().config();
    Config config = paths.global() ? own : workspace.config();
    this.policy = new SkillPolicy(own.sharing().skills(), config.sharing().skills());
    this.agents = Agents.of(config.agents(), environment, paths.root());
    this.sources =
        new SourceFetcher(
            environment.in(paths.root()),
            workspace.processes(),
            paths.ownFiles(),
            offline,
            policy.allowance(environment.in(paths.root())),
            listener);
    this.workspace = workspace;
    this.listener = listener;
  }

  public ScopePaths paths() {
    return paths;
  }

  public Agents agents() {
    return agents;
  }

  /// Returns the locked entries, followed by the other skills in the store.
  public List<LibraryEntry> entries() {
    FileTransaction.settle(environment, paths.lockFile(), listener::warn);
    return entries(readLock());
  }

  /// Returns the named entries, or all entries if no name is given.
  public List<LibraryEntry> named(List<String> names) {
    return pick(entries(), names);
  }

  public boolean has(String name) {
    return entries().stream().anyMatch(entry -> isCalled(entry, name));
  }

  /// Returns the ids of the agents that currently see a skill.
  public List<String> agentsOf(LibraryEntry entry) {
    Stream<String> linked =
        slotsOf(entry).stream()
            .filter(agentLink -> Files.exists(agentLink.path()))
            .flatMap(agentLink -> agentLink.agentFolder().agents().stream())
            .filter(Agent::detected)
            .map(Agent::id);
    return !entry.isPresent()
        ? List.of()
        : Stream.concat(linked, readers(entry.kind()).stream()).sorted().toList();
  }

  @Override
  public void close() {
    sources.close();
  }

  public Environment environment() {
    return environment;
  }

  public SourceFetcher sources() {
    return sources;
  }

  public ProgressListener listener() {
    return listener;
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

  /// Returns a checker for this machine with the named agents, or the detected ones if none is
  /// named.
  public CompatibilityChecker machine(List<String> named) {
    return new CompatibilityChecker(
        environment, workspace.project().root(), workspace.processes(), agents.named(named));
  }

  /// Returns the skill with this name. Throws if there is none, or if its files are missing.
  public LibraryEntry installedSkill(String name) {
    return named(List.of(name)).stream()
        .filter(entry -> entry.skillFile().isPresent())
        .findFirst()
        .orElseThrow(
            () ->
                Diagnostic.error("there is no installed skill `" + name + "`")
                    .help("run `lok skill install`")
                    .usageError());
  }

  /// Returns an entry's installed files.
  public InstalledFiles installed(LibraryEntry entry) {
    return new InstalledFiles(this, entry, entry.place());
  }

  /// Returns a hash that changes when any file in the store changes, except litter.
  public String fingerprint() {
    return new Diagnostics()
        .attempt(() -> FileHashes.withoutLitter(paths.store()).digest())
        .orElse("");
  }

  public Secrets secrets() {
    return workspace.backends().secrets();
  }

  public Editor editor() {
    return new Editor(environment, workspace.processes());
  }

  public ContentCache cache() {
    return new ContentCache(environment.directories());
  }

  public InstallRecord installRecord() {
    if (installRecord == null) {
      installRecord = new InstallRecord(paths, environment.directories());
    }
    return installRecord;
  }

  /// Whether the files are an earlier, unedited version that lok installed.
  public boolean isBehind(LibraryEntry entry) {
    LockEntry lockEntry = entry.lockEntry();
    return lockEntry != null
        && !installRecord().has(entry.place(), lockEntry)
        && installRecord()
            .at(entry.place())
            .filter(
                placed ->
                    !placed.sha256().equals(lockEntry.sha256())
                        && placed.sha256().equals(installed(entry).digest()))
            .isPresent();
  }

  /// Whether the folder is itself the source of the files.
  public boolean isSource(@Nullable LockedSource origin, Path folder) {
    return origin != null
        && origin.commit() == null
        && !(origin.source() + origin.path()).contains("\0")
        && Folders.resolved(
                environment.in(paths.root()).resolve(origin.source()).resolve(origin.path()))
            .equals(Folders.resolved(folder));
  }

  public boolean mayWrite(Path folder) {
    return paths.global() || new Trust(workspace).allowsWriting(folder);
  }

  /// Returns a warning if nothing can be linked into an agent's folder.
  public Optional<Diagnostic> obstacleTo(AgentFolder agentFolder) {
    if (!mayWrite(agentFolder.real())) {
      return Optional.of(
          Diagnostic.warning(
                  environment.display(agentFolder.folder())
                      + " leads out of the project or into .git, so nothing is linked there")
              .help("if you chose that folder, pass --trust"));
    }
    return AgentFolder.obstacleTo(agentFolder.folder())
        .map(
            file ->
                Diagnostic.warning(
                        environment.display(file)
                            + " is a file where a folder belongs, so nothing is linked for "
                            + agentFolder.agents().getFirst().name())
                    .help(
                        TextLinks.target(file).filter(Files::isDirectory).isPresent()
                            ? "git may have checked a link out as text, which `lok skill install` repairs"
                            : "move it aside, then run `lok skill link`"));
  }

  /// Restores links that git checked out as text. Call this before reading the folders, because it
  /// changes where they lead.
  public void mendTextLinks() {
    for (Path link : TextLinks.mend(paths, agents.all())) {
      listener.note(environment.display(link) + " was checked out as text, and is a link again.");
    }
  }

  public List<LockEntry> readLock() {
    return LockFile.read(paths.lockFile(), environment.display(paths.lockFile()));
  }

  /// Throws if there is no lock file. A check with nothing to compare against must not succeed.
  public void requireLock() {
    FileTransaction.settle(environment, paths.lockFile(), listener::warn);
    if (!Files.exists(paths.lockFile())) {
      throw Diagnostic.error("there is no " + environment.display(paths.lockFile()))
          .help(
              "`lok skill add SOURCE` starts one"
                  + (paths.global() ? "" : "; for your own skills, pass -g"))
          .usageError();
    }
  }

  List<LibraryEntry> entries(List<LockEntry> lockEntries) {
    var all = new LinkedHashMap<Path, LibraryEntry>();
    lockEntries.stream()
        .map(lockEntry -> LibraryEntry.of(lockEntry, paths))
        .forEach(entry -> all.put(entry.place(), entry));
    for (Path folder : Folders.list(paths.store())) {
      if (!all.containsKey(folder) && isSkill(folder)) {
        all.put(
            folder,
            new LibraryEntry(
                LockEntry.Kind.SKILL, String.valueOf(folder.getFileName()), folder, null));
      }
    }
    for (Path file : Folders.list(paths.subagents())) {
      if (file.toString().endsWith(".md") && Files.isRegularFile(file) && !Litter.isEntry(file)) {
        all.putIfAbsent(file, LibraryEntry.unlocked(LockEntry.Kind.SUBAGENT, file));
      }
    }
    return List.copyOf(all.values());
  }

  public static boolean isSkill(Path folder) {
    return SkillFile.among(Set.of(requireNonNullElse(folder.toFile().list(), new String[0])))
        .isPresent();
  }

  public List<LibraryEntry> pick(List<LibraryEntry> all, List<String> names) {
    for (String name : names) {
      if (all.stream().noneMatch(entry -> isCalled(entry, name))) {
        throw Diagnostic.error(
                "there is nothing called `"
                    + name
                    + "` "
                    + (paths.global() ? "among your own skills" : "in this project"))
            .help(
                TypoSuggester.suggestion(name, all.stream().map(LibraryEntry::name).toList())
                    .orElse(
                        name.contains("/")
                            ? "to take skills from a source, run `lok skill add " + name + "`"
                            : "`lok skill list` shows the project's skills, and with -g your own"))
            .usageError();
      }
    }
    return all.stream()
        .filter(entry -> names.isEmpty() || names.stream().anyMatch(name -> isCalled(entry, name)))
        .toList();
  }

  /// Returns the agent folders that exist, whether or not their agents are detected.
  public List<AgentFolder> agentFolders(LockEntry.Kind kind) {
    return agentFolders.computeIfAbsent(
        kind,
        _ ->
            AgentFolder.of(agents.all(), paths, kind).stream()
                .filter(
                    agentFolder ->
                        Files.isDirectory(agentFolder.real()) && mayWrite(agentFolder.real()))
                .toList());
  }

  public List<AgentLink> slotsOf(LibraryEntry entry) {
    return agentFolders(entry.kind()).stream()
        .map(agentFolder -> new AgentLink(agentFolder, entry.place(), environment.directories()))
        .toList();
  }

  /// Returns the detected agents that see entries of this kind without a link for each.
  public List<String> readers(LockEntry.Kind kind) {
    return switch (kind) {
      case SKILL -> readers();
      case WORKFLOW -> List.of();
      case SUBAGENT ->
          agents.detected().stream()
              .filter(
                  agent ->
                      Optional.ofNullable(agent.subagentFolder(paths.global()))
                          .map(Folders::resolved)
                          .equals(Optional.of(Folders.resolved(paths.subagents()))))
              .map(Agent::id)
              .toList();
    };
  }

  public LiveLink liveLink(Path place) {
    return new LiveLink(paths, place, environment.directories());
  }

  /// Returns the folder in which the agent gets links, with every agent that shares it.
  public Optional<AgentFolder> folderOf(Agent agent) {
    return knownFolders(LockEntry.Kind.SKILL).stream()
        .filter(folder -> folder.agents().contains(agent))
        .findFirst();
  }

  /// Whether the lock lets a skill into this folder.
  public boolean isChosen(LibraryEntry entry, AgentFolder folder) {
    return !entry.agentChoice().isMade()
        || knownFolders(entry.kind()).stream()
            .anyMatch(
                shared ->
                    shared.real().equals(folder.real()) && entry.agentChoice().allows(shared));
  }

  /// Returns why lok cannot treat one agent of a group differently from the agents outside it.
  public Optional<String> whyInseparable(List<Agent> group, Agent agent, AgentChoice choice) {
    if (agent.folder(paths.global()) == null) {
      return Optional.of(
          "it has no folder for " + (paths.global() ? "a user's" : "a project's") + " skills");
    }
    AgentFolder folder = folderOf(agent).orElse(null);
    if (folder == null) {
      return Optional.of("it reads " + environment.display(paths.store()) + " itself");
    }
    List<String> others = folder.usersOutside(group, choice);
    return others.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "it shares "
                + environment.display(folder.folder())
                + " with "
                + String.join(", ", others));
  }

  /// Returns the detected agents that read the store directly and need no link.
  public List<String> readers() {
    if (readers == null) {
      readers =
          agents.detected().stream()
              .filter(agent -> AgentFolder.readsStore(agent, paths))
              .map(Agent::id)
              .toList();
    }
    return readers;
  }

  private List<AgentFolder> knownFolders(LockEntry.Kind kind) {
    return knownFolders.computeIfAbsent(kind, _ -> AgentFolder.of(agents.all(), paths, kind));
  }

  private static boolean isCalled(LibraryEntry entry, String name) {
    return FolderNames.areSame(entry.name(), name) || entry.folder().equals(name);
  }
}
