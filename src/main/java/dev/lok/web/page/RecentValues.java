package dev.lok.web.page;

import java.util.LinkedHashMap;
import java.util.Optional;

/// Keeps the latest values in memory, each under a key that an address can hold.
public final class RecentValues<T> {
  private final int most;
  private final LinkedHashMap<String, T> values = new LinkedHashMap<>();
  private long count;

  public RecentValues(int most) {
    this.most = most;
  }

  /// Stores the value, and returns its key.
  public synchronized String add(T value) {
    count++;
    String key = String.valueOf(count);
    values.put(key, value);
    if (values.size() > most) {
      values.pollFirstEntry();
    }
    return key;
  }

  public synchronized Optional<T> find(String key) {
    return Optional.ofNullable(values.get(key));
  }
}
