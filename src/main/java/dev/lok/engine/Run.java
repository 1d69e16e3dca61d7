package dev.lok.engine;

import dev.lok.backend.Usage;
import dev.lok.files.Sha256;
import dev.lok.project.Workspace;
import java.util.HexFormat;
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

  synchronized void charge(Usage more) {
    usage = usage.plus(more);
  }

  synchronized Usage usage() {
    return usage;
  }
}
