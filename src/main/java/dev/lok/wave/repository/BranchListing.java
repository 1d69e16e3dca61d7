package dev.lok.wave.repository;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.git.GitCheckout;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/// The default branch with its tip, and the heads of one wave's branches by their names.
record BranchListing(String defaultBranch, String tip, Map<String, String> heads) {
  /// Lists the local branches. What is checked out plays no part.
  static BranchListing local(GitCheckout tree, String prefix) throws InterruptedException {
    Optional<BranchListing> listing = among(tree, "refs/heads/", "origin", prefix);
    if (listing.isEmpty() && tree.require("rev-list", "-n1", "--all").isBlank()) {
      throw Diagnostic.error("this repository has no commit for a wave to start from")
          .help("make one with `git add -A && git commit`")
          .usageError();
    }
    return listing.orElseThrow(
        () ->
            Diagnostic.error("lok cannot tell which branch is the default one")
                .help(
                    "commit to a branch named main, or name yours with `git config init.defaultBranch NAME`")
                .usageError());
  }

  /// Lists the remote's branches as the user last fetched them.
  static Optional<BranchListing> lastFetched(GitCheckout tree, String remote, String prefix)
      throws InterruptedException {
    return among(tree, "refs/remotes/" + remote + "/", remote, prefix);
  }

  /// Reads lines of an id, a tab and a ref. Returns the refs under `root`, without that part.
  static Map<String, String> parse(String lines, String root) {
    var heads = new TreeMap<String, String>();
    lines
        .lines()
        .map(line -> line.split("\t", 2))
        .filter(columns -> columns.length == 2 && columns[1].startsWith(root))
        .forEach(columns -> heads.put(columns[1].substring(root.length()), columns[0]));
    return heads;
  }

  /// Takes the first of the candidates that exists as the default branch.
  static Optional<BranchListing> of(
      Map<String, String> all, List<String> candidates, String prefix) {
    var heads = new TreeMap<>(all);
    heads.keySet().removeIf(name -> !name.startsWith(prefix));
    return candidates.stream()
        .filter(all::containsKey)
        .findFirst()
        .map(name -> new BranchListing(name, all.getOrDefault(name, ""), heads));
  }

  private static Optional<BranchListing> among(
      GitCheckout tree, String root, String remote, String prefix) throws InterruptedException {
    String tracking = "refs/remotes/" + remote + "/";
    String named = tree.run("symbolic-ref", "-q", tracking + "HEAD").stdout().strip();
    String configured = tree.run("config", "init.defaultBranch").stdout().strip();
    return of(
        parse(tree.require("for-each-ref", "--format=%(objectname)%09%(refname)", root), root),
        List.of(named.replace(tracking, ""), "main", "master", configured),
        prefix);
  }
}
