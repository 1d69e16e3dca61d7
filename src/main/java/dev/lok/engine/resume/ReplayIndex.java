package dev.lok.engine.resume;

import static java.util.stream.Collectors.toSet;

import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepResult;
import dev.lok.files.Sha256;
import dev.lok.files.TextChunks;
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

/// Finds the work of earlier attempts that a resumed run can reuse.
///
/// Work is identified by a key, which is a hash of its address, its input and its step's lineage.
/// The lineage is a hash of the latest work numbers of all upstream steps. When a step runs again,
/// the keys of all downstream work therefore change, even if their own input is the same.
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

  /// `from` lists the paths of the steps that must run again.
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
      // Only the latest action at an address is reusable, because it may have undone the effects of
      // earlier ones.
      usable.remove(work.isCall() ? work.key() : lastAction.put(work.address(), work.key()));
      // Reuse a failure that the run continued past. Otherwise all later work would be paid for
      // again.
      if (work.within().stream().noneMatch(isForced)
          && (work.state() == WorkRecord.State.OK
              || work.within().stream().anyMatch(settled::contains))) {
        usable.put(work.key(), work);
        answered.computeIfAbsent(work.address(), _ -> new ArrayList<>()).add(work.backend());
      }
    }
  }

  /// Computes the lineage of a step that is starting, from the results of its dependencies.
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

  /// Computes a work key from input parts that are each split into pieces.
  public String key(StepAddress at, List<List<String>> input) {
    var pieces = new ArrayList<>(List.of(lineageOf(at), placeOf(at)));
    // Each part is prefixed with its length, so that the boundaries between parts affect the hash.
    for (List<String> part : input) {
      pieces.add("\n" + TextChunks.lengthOf(part) + " ");
      pieces.addAll(part);
    }
    return Sha256.hex(pieces);
  }

  /// Identifies a `for_each` item by its value instead of its index, so that its work stays
  /// reusable when the list changes.
  public synchronized void identify(StepAddress item, String value) {
    items.put(item, Sha256.hex(value));
  }

  /// Notes that a step has stored memories, which the steps after it should see.
  public synchronized void noteStore(StepAddress at) {
    mark(at, afterStore);
  }

  public synchronized boolean followsStore(StepAddress step) {
    return afterStore.contains(step);
  }

  /// Removes and returns the work with this key. It is returned only once, because a retry in this
  /// attempt must really run again.
  public synchronized Optional<WorkRecord> take(StepAddress at, String key) {
    keys.computeIfAbsent(at, _ -> new ArrayList<>(1)).add(key);
    Optional<WorkRecord> work = Optional.ofNullable(usable.remove(key));
    work.ifPresent(_ -> mark(at, withReusedWork));
    return work;
  }

  /// Returns the keys of all work that this attempt has looked up at this address.
  public synchronized List<String> keysAt(StepAddress at) {
    return List.copyOf(keys.getOrDefault(at, List.of()));
  }

  /// Returns the backends that have answered at this address, in the order of their answers.
  public synchronized List<String> answered(StepAddress at) {
    return List.copyOf(answered.getOrDefault(at.label(), List.of()));
  }

  /// Assigns a number to new work. Cancelled work does not change the lineage of downstream steps.
  public synchronized long number(StepAddress at, String backend, boolean finished) {
    numbered++;
    if (finished) {
      answered.computeIfAbsent(at.label(), _ -> new ArrayList<>()).add(backend);
      at.within().forEach(step -> latest.put(step, numbered));
      mark(at, withFreshWork);
    }
    return numbered;
  }

  /// Whether all work at this address came from earlier attempts.
  public synchronized boolean isReused(StepAddress at) {
    return withReusedWork.contains(at) && !withFreshWork.contains(at);
  }

  public boolean isForced(StepAddress at) {
    return at.within().stream().anyMatch(isForced);
  }

  /// Whether an exhausted loop only replayed its earlier failure, and should now start afresh.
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
