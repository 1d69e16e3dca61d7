package dev.lok.engine;

import static java.util.Objects.requireNonNullElse;

import dev.lok.backend.Usage;
import dev.lok.files.Sha256;
import dev.lok.project.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// What all the steps of one run share.
final class Run {
  /// Each script holds two pipes and a thread of lok's, and the system has only so many.
  private static final int MOST_SCRIPTS_AT_ONCE = 256;

  private final Workspace workspace;
  private final @Nullable Stubs stubs;
  private final Consumer<Event> listener;
  private final String id;
  private final Semaphore scriptSlots = new Semaphore(MOST_SCRIPTS_AT_ONCE, true);
  private final Map<Address, List<Answer>> held = new HashMap<>();
  private Usage usage = Usage.NONE;

  Run(Workspace workspace, @Nullable Stubs stubs, Consumer<Event> listener) {
    this.workspace = workspace;
    this.stubs = stubs;
    this.listener = listener;
    this.id = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong(), 12);
  }

  String id() {
    return id;
  }

  Workspace workspace() {
    return workspace;
  }

  @Nullable Stubs stubs() {
    return stubs;
  }

  Semaphore scriptSlots() {
    return scriptSlots;
  }

  void emit(Event event) {
    listener.accept(event);
  }

  void warn(Address at, String text) {
    emit(new Event.Remark(at, true, text));
  }

  /// The same order for the same place in the same run, whichever thread comes first.
  Random shuffler(Address at) {
    return new Random(HexFormat.fromHexDigitsToLong(Sha256.hex(id + at.label()), 0, 16));
  }

  /// Counts a call, and holds its answer in case the steps around it are stopped.
  synchronized void keep(Address at, Answer answer) {
    usage = usage.plus(answer.usage());
    for (Address step = at; step != null; step = step.caller()) {
      held.computeIfAbsent(step.whole(), _ -> new ArrayList<>()).add(answer);
    }
  }

  /// The answers that were held for a step which has now ended.
  synchronized List<Answer> release(Address step) {
    return requireNonNullElse(held.remove(step), List.of());
  }

  synchronized Usage usage() {
    return usage;
  }
}
