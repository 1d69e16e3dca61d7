package dev.lok.backend.call;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/// Gives each warning about one backend once, however many calls it applies to.
public final class Warnings {
  private final String backend;
  private final Set<String> given = ConcurrentHashMap.newKeySet();

  public Warnings(String backend) {
    this.backend = backend;
  }

  public void effortIgnored(CallListener listener, String reason) {
    give(listener, "answers with its usual effort: " + reason);
  }

  public void flagReplaced(CallListener listener, String flag) {
    give(
        listener,
        "does not get the `" + flag + "` from its `args`: this step sets that flag itself");
  }

  /// Warns of something that the backend does. The text follows the backend's name.
  public void give(CallListener listener, String what) {
    if (given.add(what)) {
      listener.warning("backend `" + backend + "` " + what);
    }
  }
}
