package dev.lok.engine.state;

import dev.lok.config.BackendSettings;
import dev.lok.files.Sha256;
import dev.lok.git.Git;
import dev.lok.git.GitCheckout;
import dev.lok.journal.AnswerCache;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Environment;
import dev.lok.project.Workspace;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/// The entry of the answer cache for one question to one backend.
public record CacheEntry(AnswerCache cache, String key) {
  /// Returns the entry, or empty if the cache is off or lok cannot tell which files a CLI backend
  /// might read.
  public static Optional<CacheEntry> of(Workspace workspace, String backend, List<String> question)
      throws InterruptedException {
    Environment environment = workspace.environment();
    Duration lifetime = workspace.config().cacheLifetime();
    BackendSettings settings = workspace.backends().settings(backend).orElse(null);
    if (lifetime.isZero() || settings == null) {
      return Optional.empty();
    }
    Optional<String> surroundings = Optional.of("");
    if (settings.target() instanceof BackendSettings.Program) {
      Optional<GitCheckout> tree =
          GitCheckout.around(environment.directory(), new Git(environment, workspace.processes()));
      surroundings =
          tree.isEmpty()
              ? Optional.empty()
              : tree.get()
                  .fingerprint(environment.directory())
                  .map(files -> environment.directory() + files);
    }
    return surroundings.map(
        files ->
            new CacheEntry(
                new AnswerCache(environment.directories(), environment.clock(), lifetime),
                Sha256.hex(
                    JsonText.compact(Json.strings(question))
                        + CacheKeyText.of(settings.target())
                        + settings.limits().maxTokens()
                        + files)));
  }

  public Optional<AnswerCache.Hit> get() {
    return cache.get(key);
  }

  public void put(String text) {
    cache.put(key, text);
  }

  public void remove() {
    cache.remove(key);
  }
}
