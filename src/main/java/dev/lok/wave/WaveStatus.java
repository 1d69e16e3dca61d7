package dev.lok.wave;

import dev.lok.wave.repository.RepositoryView;
import dev.lok.wave.repository.WaveBranch;
import dev.lok.wave.state.Claim;
import dev.lok.wave.state.Turn;
import dev.lok.wave.state.WaveSummary;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What `wave list` and `wave show` say of a wave. It is worked out without the network.
///
/// @param summary its hold and its count of branches are those of this moment
/// @param repository the branches and the backlog, as this machine last saw them
/// @param next the next cron time, or null
/// @param claims the turns that any machine has claimed, as far as this one has seen
public record WaveStatus(
    WaveSummary summary,
    boolean isTrusted,
    RepositoryView repository,
    @Nullable Instant next,
    List<Claim> claims) {
  /// The turn that would start next, or else a clause that says why none would.
  public record Forecast(@Nullable Turn turn, String reason) {}

  /// The names of the branches that await a person.
  public List<String> openBranches() {
    return repository.openBranches().stream().map(WaveBranch::name).toList();
  }

  /// How many items the backlog has, with those that have a branch.
  public int backlog() {
    return repository.backlog().size();
  }
}
