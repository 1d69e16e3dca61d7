package dev.lok.skill.ops;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.lok.agent.Agent;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.Folders;
import dev.lok.json.Json;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LibraryTransaction;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.content.Change;
import dev.lok.skill.content.DiskTreeReader;
import dev.lok.skill.content.FileHashes;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.spec.FrontmatterEditor;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.AgentFolder;
import dev.lok.skill.store.AgentLink;
import dev.lok.skill.store.LockEntry;
import dev.lok.skill.store.ScopePaths;
import dev.lok.toml.TomlText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Moves the skills in agents' own folders into the store, and links them back.
///
/// @param chooser decides which copy to keep if the agents' copies differ
public record AdoptOperation(SkillLibrary library, CopyChooser chooser, boolean dryRun) {
  private static final Json TABLE = TomlText.data("skill/adopt.toml");
  private static final List<String> DESCRIPTIVE_KEYS = TABLE.get("descriptive_keys").texts();

  /// One folder that holds the skill. `agentFolder` is null for the copy in the store.
  public record Copy(Path path, List<String> agents, @Nullable AgentFolder agentFolder) {}

  /// Chooses the copy that every agent will get. If it chooses none, the copies stay as they are.
  @FunctionalInterface
  public interface CopyChooser {
    Optional<Copy> choose(String question, List<Copy> copies);
  }

  /// Prefers the copy of this agent, or with `store`, the one in `.agents/skills`.
  public static CopyChooser preferring(String agent, SkillLibrary library) {
    Agent chosen = agent.equals("store") ? null : library.agents().named(List.of(agent)).getFirst();
    return (_, copies) ->
        copies.stream()
            .filter(copy -> chosen != null && copy.agents.contains(chosen.id()))
            .findFirst()
            .or(
                () ->
                    copies.stream()
                        .filter(
                            copy ->
                                copy.agentFolder == null
                                    && (chosen == null || chosen.readsShared()))
                        .findFirst());
  }

  public List<OperationResult> adopt() {
    try (var libraryTransaction = new LibraryTransaction(library, dryRun)) {
      for (AgentFolder agentFolder : AgentFolder.of(library.agents().detected(), library.paths())) {
        library.obstacleTo(agentFolder).ifPresent(library.listener()::warn);
      }
      var found = new TreeMap<String, List<Copy>>();
      for (AgentFolder agentFolder : agentFolders()) {
        for (Path folder : Folders.list(agentFolder.folder())) {
          String name = String.valueOf(folder.getFileName());
          if (!name.startsWith(".")
              && !Files.isSymbolicLink(folder)
              && SkillLibrary.isSkill(folder)
              && slot(agentFolder, name).state() != AgentLink.State.COPY) {
            found
                .computeIfAbsent(name, _ -> new ArrayList<>())
                .add(
                    new Copy(
                        folder,
                        agentFolder.agents().stream().map(Agent::id).toList(),
                        agentFolder));
          }
        }
      }
      var results = new ArrayList<OperationResult>();
      found.forEach((name, copies) -> results.add(adopt(name, copies, libraryTransaction)));
      libraryTransaction.commit();
      return results;
    }
  }

  private OperationResult adopt(
      String name, List<Copy> inAgents, LibraryTransaction libraryTransaction) {
    Path place = library.paths().store().resolve(name);
    var libraryEntry =
        new LibraryEntry(LockEntry.Kind.SKILL, name, place, libraryTransaction.pinAt(place));
    var copies = new ArrayList<>(inAgents);
    if (SkillLibrary.isSkill(place) && !Files.isSymbolicLink(place)) {
      copies.addFirst(new Copy(place, List.of("store"), null));
    } else if (Folders.isTaken(place)) {
      return OperationResult.failed(
          libraryEntry,
          Diagnostic.error(display(place) + " is in the way").help("move it aside").failure());
    }
    boolean agree =
        copies.stream()
            .allMatch(one -> copies.stream().allMatch(other -> agree(one.path, other.path)));
    Optional<String> dispute =
        agree ? keysOfOneAgent(name, copies) : Optional.of("the copies of `" + name + "` differ");
    Optional<Copy> chosen =
        dispute.isEmpty()
            ? Optional.of(copies.getFirst())
            : chooser.choose(
                "Choose the copy for every agent: " + dispute.get() + ". Any other is backed up.",
                copies);
    if (chosen.isEmpty()) {
      return OperationResult.of(libraryEntry, OperationResult.State.CONFLICT)
          .because(
              Diagnostic.error(
                      dispute.orElseThrow()
                          + ", so nothing is moved: "
                          + copies.stream().map(copy -> display(copy.path)).collect(joining(", ")))
                  .help(
                      "give one copy to every agent with "
                          + copies.stream()
                              .map(copy -> "--prefer " + copy.agents.getFirst())
                              .collect(joining(" or "))));
    }
    Path source = chosen.get().path;
    byte[] own = skillFile(source);
    byte[] merged =
        copies.stream()
            .map(copy -> skillFile(copy.path))
            .reduce(
                own, (file, other) -> FrontmatterEditor.withKeysOf(file, other, DESCRIPTIVE_KEYS));
    if (!source.equals(place) || !Arrays.equals(own, merged)) {
      libraryTransaction.replace(
          libraryEntry,
          staged -> {
            Folders.copy(source, staged);
            if (!Arrays.equals(own, merged)) {
              Path file = staged.resolve(fileName(source));
              Files.delete(file); // It may be a link to a file that is not lok's to change.
              Files.write(file, merged);
            }
          });
    }
    return OperationResult.of(libraryEntry, OperationResult.State.ADOPTED)
        .seenBy(link(name, inAgents, source, libraryTransaction));
  }

  /// Describes the frontmatter keys that would change the behaviour of an agent that does not have
  /// them now. Returns nothing if there are none.
  private Optional<String> keysOfOneAgent(String name, List<Copy> copies) {
    List<Set<String>> keys =
        copies.stream()
            .map(copy -> SkillFile.read(skillFile(copy.path), "").fields().fields().keySet())
            .toList();
    // A copy that is in the store is shared already, so adopting it affects no further agent.
    boolean reachesMore =
        copies.getFirst().agentFolder != null
            && Stream.concat(
                    library.readers().stream().map(List::of),
                    foldersWithout(name).stream()
                        .map(agentFolder -> agentFolder.agents().stream().map(Agent::id).toList()))
                .anyMatch(
                    ids ->
                        copies.stream().allMatch(copy -> Collections.disjoint(copy.agents, ids)));
    String disputed =
        keys.stream()
            .flatMap(Set::stream)
            .filter(key -> !DESCRIPTIVE_KEYS.contains(key))
            .filter(
                key ->
                    !keys.stream().allMatch(each -> each.contains(key))
                        || (reachesMore && !TABLE.get("portable_keys").texts().contains(key)))
            .distinct()
            .map(key -> "`" + key + "`")
            .collect(joining(", "));
    return Optional.of("`" + name + "` sets " + disputed + " for some agents only")
        .filter(_ -> !disputed.isEmpty());
  }

  /// The folders of detected agents that have nothing of that name.
  private List<AgentFolder> foldersWithout(String name) {
    return AgentFolder.of(library.agents().detected(), library.paths()).stream()
        .filter(
            agentFolder ->
                library.obstacleTo(agentFolder).isEmpty()
                    && !Folders.isTaken(slot(agentFolder, name).path()))
        .toList();
  }

  /// Links the skill into the folders that it came from, and into every other detected agent that
  /// has no skill of that name.
  private List<String> link(
      String name, List<Copy> copies, Path source, LibraryTransaction libraryTransaction) {
    var agents = new TreeSet<>(library.readers());
    var agentFolders = new LinkedHashMap<Path, AgentFolder>();
    for (Copy copy : copies) {
      libraryTransaction.backUp(copy.path);
      agentFolders.put(requireNonNull(copy.agentFolder).real(), copy.agentFolder);
    }
    foldersWithout(name)
        .forEach(agentFolder -> agentFolders.putIfAbsent(agentFolder.real(), agentFolder));
    for (AgentFolder agentFolder : agentFolders.values()) {
      libraryTransaction.stage(
          transaction ->
              slot(agentFolder, name)
                  .fill(() -> SkillFiles.withoutLitter(source), false, transaction));
      agentFolder.agents().forEach(agent -> agents.add(agent.id()));
    }
    return List.copyOf(agents);
  }

  private List<AgentFolder> agentFolders() {
    ScopePaths paths = library.paths();
    var sharing = new LinkedHashMap<Path, List<Agent>>();
    for (Agent agent : library.agents().all()) {
      Stream.concat(
              Stream.ofNullable(agent.folder(paths.global())),
              TABLE.get(paths.global() ? "user" : "project").get(agent.id()).texts().stream()
                  .map(paths.root()::resolve))
          // A folder such as `skills` is most likely the project's own source.
          .filter(
              folder ->
                  agent.detected() || paths.root().relativize(folder).toString().startsWith("."))
          .filter(folder -> Files.isDirectory(folder) && library.mayWrite(folder))
          .map(Folders::resolved)
          .filter(folder -> !folder.startsWith(Folders.resolved(paths.store())))
          .forEach(folder -> sharing.computeIfAbsent(folder, _ -> new ArrayList<>()).add(agent));
    }
    return sharing.entrySet().stream()
        .map(entry -> new AgentFolder(entry.getKey(), entry.getKey(), entry.getValue()))
        .toList();
  }

  /// Whether two copies are the same, apart from frontmatter keys that only one of them has.
  private static boolean agree(Path one, Path other) {
    if (one.equals(other)) {
      return true;
    }
    SkillFile a = SkillFile.read(skillFile(one), "");
    SkillFile b = SkillFile.read(skillFile(other), "");
    return FileHashes.withoutLitter(one).changesSince(FileHashes.withoutLitter(other)).stream()
            .allMatch(
                change ->
                    change.path().equals(fileName(one)) && change.kind() == Change.Kind.CHANGED)
        && a.body().equals(b.body())
        && areCompatible(a.fields().fields(), b.fields().fields());
  }

  /// Both have frontmatter or neither does, and no key has two values.
  private static boolean areCompatible(Map<String, Json> a, Map<String, Json> b) {
    return a.isEmpty() == b.isEmpty()
        && a.entrySet().stream()
            .allMatch(key -> b.getOrDefault(key.getKey(), key.getValue()).equals(key.getValue()));
  }

  private static byte[] skillFile(Path folder) {
    return DiskTreeReader.read(folder.resolve(fileName(folder)), Integer.MAX_VALUE);
  }

  private static String fileName(Path folder) {
    return SkillFile.among(Set.of(requireNonNull(folder.toFile().list()))).orElseThrow();
  }

  private AgentLink slot(AgentFolder agentFolder, String name) {
    return new AgentLink(
        agentFolder, library.paths().store().resolve(name), library.environment().directories());
  }

  private String display(Path path) {
    return library.environment().display(path);
  }
}
