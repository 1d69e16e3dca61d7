package dev.lok.engine.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.process.ProcessResult;
import dev.lok.process.ShellWords;
import java.io.IOException;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/// Passes a script that contains a key through `command_wrapper` without exposing the key in `ps`.
///
/// A wrapper may start a container, which sees neither lok's files nor its variables. The script is
/// therefore sent as the first line of stdin, and the wrapper's argument is a command that reads
/// it.
public final class CommandWrapper {
  /// The command that reads the script. `read` stops at the end of the line, so the rest of stdin
  /// is left for the script.
  public static final String READER =
      "IFS= read -r _lok0 || exit; _lokn=$(printf '\\n.'); _lokn=${_lokn%.}; eval \"$_lok0\"; eval \"$_lok0\"";

  private static final String ECHO = "stdin-reaches-the-script";

  /// Runs [#READER] through the wrapper.
  public interface Launch {
    ProcessResult withInput(String stdin) throws IOException, InterruptedException;
  }

  private final ReentrantLock lock = new ReentrantLock();
  private @Nullable Boolean passesStdin;

  /// Whether the script fits in one command-line argument, which holds at most 128 KiB.
  public static boolean fitsArgument(String script) {
    int most = 128_000;
    return script.length() < most && ShellWords.quote(script).getBytes(UTF_8).length < most;
  }

  /// Encodes the script as the single line that [#READER] expects.
  public static String lineOf(String script) {
    return "_lok0=" + ShellWords.quote(script).replace("\n", "'\"$_lokn\"'") + "\n";
  }

  /// Whether the wrapper forwards stdin. Some do not, such as `docker exec` without `-i`. This is
  /// tested once per run.
  public boolean passesStdin(Launch launch) throws IOException, InterruptedException {
    lock.lockInterruptibly();
    try {
      if (passesStdin == null) {
        // A wrapper that allocates a terminal would echo the line, and the key with it, to the
        // output.
        ProcessResult trial = launch.withInput(lineOf("echo " + ECHO));
        passesStdin =
            trial.succeeded()
                && trial.stdout().contains(ECHO)
                && !trial.stdout().contains("_lok0=");
      }
      return passesStdin;
    } finally {
      lock.unlock();
    }
  }
}
