package dev.lok.engine.resume;

import static java.util.stream.Collectors.toSet;

import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepResult;
import dev.lok.files.Sha256;
import dev.lok.journal.StepEntry;
import dev.lok.journal.WorkRecord;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/// Decides which work of earlier attempts can stand in for doing it again.
///
/// Work is known by a key: a hash of its place, its input and its step's lineage. A lineage covers
/// the number of the latest work of everything upstream. So when a step runs again, the keys of all
/// that it feeds change, even where their own input does not show it.
public final class ReplayIndex {
  private final Map<String, WorkRecord> usable = new LinkedHashMap<>();
  private final Map<String, List<String>> answered = new HashMap<>();
  private final Map<String, Long> latest = new HashMap<>();
  private final Map<StepAddress, List<String>> keys = new HashMap<>();
  private final Map<StepAddress, String> items = new HashMap<>();
  private final Set<StepAddress> afterStore = new HashSet<>();
  private final Set<String> settled;
  private final Map<StepAddress, String> lineages = new HashMap<>();
  private final Set<StepAddress> withFreshWork = new HashSet<>();
  private final Set<StepAddress> withReusedWork = new HashSet<>();
  private final Predicate<String> isForced;
  private long numbered;

  /// `from` names the steps that must run again, by their path.
  public ReplayIndex(List<StepEntry> steps, List<WorkRecord> earlier, List<String> from) {
    settled = steps.stream().filter(StepEntry::settled).map(StepEntry::address).collect(toSet());
    isForced =
        step -> from.contains(step) || from.contains(step.replaceAll("(\\[\\d+])?(#\\d+)?/", "/"));
    var lastAction = new HashMap<String, String>();
    for (WorkRecord work : earlier) {
      numbered = work.number();
      if (work.state() == WorkRecord.State.CANCELLED) {
        continue;
      }
      work.within().forEach(step -> latest.put(step, work.number()));
      // The world is as the last script in this place left it, not as one before it did.
      usable.remove(work.isCall() ? work.key() : lastAction.put(work.address(), work.key()));
      // A failure that the run has built on stays, or all that followed would be paid for again.
      if (work.within().stream().noneMatch(isForced)
          && (work.state() == WorkRecord.State.OK
              || work.within().stream().anyMatch(settled::contains))) {
        usable.put(work.key(), work);
        answered.computeIfAbsent(work.address(), _ -> new ArrayList<>()).add(work.backend());
      }
    }
  }

  /// Notes that a step starts, after these steps have ended so.
  public synchronized void enter(StepAddress step, Collection<StepResult> needs) {
    var lineage =
        new StringBuilder(
            step.caller() == null ? "" : lineages.getOrDefault(step.caller().whole(), ""));
    boolean followsStore = step.caller() != null && afterStore.contains(step.caller().whole());
    for (StepResult need : needs) {
      StepAddress at = StepAddress.of(step.caller(), need.name());
      followsStore |= afterStore.contains(at);
      lineage
          .append(' ')
          .append(need.status())
          .append(latest.get(at.label()))
          .append(lineages.get(at));
    }
    if (followsStore) {
      afterStore.add(step);
    }
    lineages.put(step, Sha256.hex(lineage.toString()));
  }

  public String key(StepAddress at, String... input) {
    return key(at, Stream.of(input).map(List::of).toList());
  }

  /// As the other, for parts that are each in pieces.
  public String key(StepAddress at, List<List<String>> input) {
    var pieces = new ArrayList<>(List.of(lineageOf(at), placeOf(at)));
    // With its length, no part can run into the next.
    for (List<String> part : input) {
      pieces.add("\n" + part.stream().mapToLong(String::length).sum() + " ");
      pieces.addAll(part);
    }
    return Sha256.hex(pieces);
  }

  /// Has an item known by its value and not by its index, so that the list may change around it.
  public synchronized void identify(StepAddress item, String value) {
    items.put(item, Sha256.hex(value));
  }

  /// Notes that a step has stored memories, which those that follow it should then see.
  public synchronized void noteStore(StepAddress at) {
    mark(at, afterStore);
  }

  public synchronized boolean followsStore(StepAddress step) {
    return afterStore.contains(step);
  }

  /// The work with this key, once: a retry in this attempt is meant to do it again.
  public synchronized Optional<WorkRecord> take(StepAddress at, String key) {
    keys.computeIfAbsent(at, _ -> new ArrayList<>(1)).add(key);
    Optional<WorkRecord> work = Optional.ofNullable(usable.remove(key));
    work.ifPresent(_ -> mark(at, withReusedWork));
    return work;
  }

  /// The keys of all the work that this attempt has looked for here.
  public synchronized List<String> keysAt(StepAddress at) {
    return List.copyOf(keys.getOrDefault(at, List.of()));
  }

  /// The backends that have answered here, in the order in which they did.
  public synchronized List<String> answered(StepAddress at) {
    return List.copyOf(answered.getOrDefault(at.label(), List.of()));
  }

  /// Gives new work its number. Work that was stopped changes nothing downstream.
  public synchronized long number(StepAddress at, String backend, boolean finished) {
    numbered++;
    if (finished) {
      answered.computeIfAbsent(at.label(), _ -> new ArrayList<>()).add(backend);
      at.within().forEach(step -> latest.put(step, numbered));
      mark(at, withFreshWork);
    }
    return numbered;
  }

  /// Whether all of the work here came from earlier attempts.
  public synchronized boolean isReused(StepAddress at) {
    return withReusedWork.contains(at) && !withFreshWork.contains(at);
  }

  public boolean isForced(StepAddress at) {
    return at.within().stream().anyMatch(isForced);
  }

  /// Whether a loop that has run out only repeated its old failure, and should start afresh.
  public synchronized boolean startsOver(StepAddress loop) {
    return isReused(loop)
        && loop.within().stream().noneMatch(settled::contains)
        && withReusedWork.remove(loop);
  }

  private synchronized String placeOf(StepAddress at) {
    return (at.caller() == null ? "" : placeOf(at.caller()))
        + "\n"
        + at.step()
        + " "
        + (at.item() < 0 ? "" : items.get(at.atTurn(0)))
        + " "
        + at.turn();
  }

  private synchronized String lineageOf(StepAddress at) {
    return lineages.getOrDefault(at.whole(), "");
  }

  private static void mark(StepAddress at, Set<StepAddress> marked) {
    for (StepAddress part = at; part != null; part = part.caller()) {
      marked.add(part.atTurn(0));
      marked.add(part.whole());
    }
  }
}
