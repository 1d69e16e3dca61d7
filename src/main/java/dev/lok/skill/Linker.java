package dev.lok.skill;

import dev.lok.agent.Agent;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.skill.content.Content;
import dev.lok.skill.store.Outlet;
import dev.lok.skill.store.Pin;
import dev.lok.skill.store.Slot;
import dev.lok.skill.store.Transaction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Supplier;

/// Keeps the agents' folders in step with the store.
final class Linker {
  /// The agents that will see a skill, and what keeps others from seeing it.
  ///
  /// @param changed whether any link or copy is made
  record Result(List<String> agents, List<Diagnostic> obstacles, boolean changed) {}

  private final Revision revision;
  private final Library library;
  private final Reach reach;
  private final Map<Path, Outlet> wanted = new LinkedHashMap<>();
  private boolean missesNamedAgent;

  Linker(Revision revision, Reach reach) {
    this.revision = revision;
    this.library = revision.library();
    this.reach = reach;
    List<Agent> agents = reach.makesLinks() ? library.agents().named(reach.agents()) : List.of();
    for (Agent agent : agents) {
      if (agent.folder(library.shelf().global()) == null && !reach.agents().isEmpty()) {
        throw Diagnostic.error(
                agent.name()
                    + " has no folder for "
                    + (library.shelf().global() ? "a user's" : "a project's")
                    + " skills")
            .help("if you know of one, set it under [agents." + agent.id() + "]")
            .refusal();
      }
    }
    for (Outlet outlet : Outlet.of(agents, library.shelf())) {
      Optional<Diagnostic> obstacle = library.obstacleTo(outlet);
      if (obstacle.isPresent()) {
        library.observer().warn(obstacle.get());
        missesNamedAgent |= !reach.agents().isEmpty();
      } else {
        wanted.put(outlet.real(), outlet);
      }
    }
  }

  /// Whether an agent that was asked for by name can get no skill at all.
  boolean missesNamedAgent() {
    return missesNamedAgent;
  }

  /// Gives the skill to the agents that are wanted, and brings any other copy of it up to date.
  Result link(Holding holding, String digest, Supplier<Content> content) {
    if (holding.kind() != Pin.Kind.SKILL) {
      return new Result(List.of(), List.of(), false);
    }
    var outlets = new LinkedHashMap<>(wanted);
    library.outlets().forEach(outlet -> outlets.putIfAbsent(outlet.real(), outlet));
    var agents = new TreeSet<>(library.readers());
    var obstacles = new ArrayList<Diagnostic>();
    boolean changed = false;
    for (Outlet outlet : outlets.values()) {
      var slot = new Slot(outlet, holding.place(), library.environment().places());
      Slot.State state = slot.state();
      boolean isWanted = wanted.containsKey(outlet.real());
      if ((state == Slot.State.FOREIGN || state == Slot.State.EDITED_COPY)
          && looksLikeCopy(library, slot, holding)
          && !digestOf(slot, holding).equals(digest)) {
        revision.backUp(slot.path());
        state = Slot.State.COPY;
      }
      boolean copies = reach.copy() || state == Slot.State.COPY || state == Slot.State.EDITED_COPY;
      boolean isFine =
          switch (state) {
            case ABSENT -> !isWanted;
            case LINK -> !(isWanted && reach.copy());
            case BROKEN_LINK -> !isWanted && !reach.makesLinks();
            case COPY, EDITED_COPY -> digestOf(slot, holding).equals(digest);
            case FOREIGN ->
                !(isWanted || (outlet.isDetected() && !reach.makesLinks()))
                    || library.isSource(holding.origin(), slot.path())
                    || digestOf(slot, holding).equals(digest);
          };
      boolean isPrecious = state == Slot.State.FOREIGN || state == Slot.State.EDITED_COPY;
      if (!isFine && isPrecious && !reach.force()) {
        obstacles.add(
            Diagnostic.error(
                    display(slot.path())
                        + (state == Slot.State.FOREIGN
                            ? " is in the way, and lok did not put it there"
                            : " is a copy that has been edited"))
                .help("move it aside, or pass --force to back it up and replace it"));
        continue;
      }
      if (!isFine) {
        if (isPrecious || (state == Slot.State.BROKEN_LINK && !slot.isTextLink())) {
          revision.backUp(slot.path());
        }
        Transaction.Builder litter =
            state == Slot.State.COPY
                ? revision.keepLitter(holding, slot.path(), content.get())
                : _ -> {};
        revision.stage(transaction -> slot.fill(content, copies, litter, transaction));
        changed = true;
      }
      if (isWanted) {
        outlet.agents().forEach(agent -> agents.add(agent.id()));
      }
    }
    return new Result(List.copyOf(agents), obstacles, changed);
  }

  /// As [#link], where the skill is worth having even if some agent cannot get it.
  List<String> linkOrWarn(Holding holding, String digest, Supplier<Content> content) {
    Result result = link(holding, digest, content);
    result.obstacles.forEach(
        obstacle ->
            library
                .observer()
                .warn(
                    obstacle
                        .as(Diagnostic.Severity.WARNING)
                        .help(
                            "that agent does not get the locked skill; `lok skill link --force` backs this up and replaces it")));
    return result.agents;
  }

  /// A copy that came with a clone has no record, but holds just what the store is giving up.
  static boolean looksLikeCopy(Library library, Slot slot, Holding holding) {
    boolean isHidden = library.shelf().root().relativize(slot.path()).toString().startsWith(".");
    return isHidden
        && !Files.isSymbolicLink(slot.path())
        && !library.isSource(holding.origin(), slot.path())
        && library
            .installed(holding)
            .at(slot.path())
            .digest()
            .equals(library.installed(holding).digest());
  }

  private String digestOf(Slot slot, Holding holding) {
    return library.installed(holding).at(slot.path()).digest();
  }

  private String display(Path path) {
    return library.environment().display(path);
  }
}
