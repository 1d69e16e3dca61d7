package dev.lok.web;

/// Keeps a server that runs for days small.
///
/// A long request's garbage reaches the old generation, and the JVM would rather grow the heap than
/// collect there.
final class HeapTrimmer {
  private long size = Runtime.getRuntime().totalMemory();

  /// Collects garbage if the heap has grown since the last call.
  synchronized void trim() {
    if (Runtime.getRuntime().totalMemory() > size) {
      System.gc();
    }
    size = Runtime.getRuntime().totalMemory();
  }
}
