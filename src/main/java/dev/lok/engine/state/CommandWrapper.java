package dev.lok.engine.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.process.ProcessResult;
import dev.lok.process.ShellWords;
import java.io.IOException;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/// Gets a script that holds a key through a run's `command_wrapper` without showing it in `ps`.
///
/// A wrapper may start a container, which sees neither lok's files nor its variables. So the script
/// goes as the first line of stdin, and the wrapper's argument is only a command that reads it.
public final class CommandWrapper {
  /// `read` takes no byte past its line, so the rest of stdin is left for the script.
  public static final String READER =
      "IFS= read -r _lok0 || exit; _lokn=$(printf '\\n.'); _lokn=${_lokn%.}; eval \"$_lok0\"; eval \"$_lok0\"";

  private static final String ECHO = "stdin-reaches-the-script";

  /// Runs [#READER] through the wrapper.
  public interface Launch {
    ProcessResult withInput(String stdin) throws IOException, InterruptedException;
  }

  private final ReentrantLock lock = new ReentrantLock();
  private @Nullable Boolean passesStdin;

  /// Whether the script fits one argument, which holds at most 128 KiB.
  public static boolean fitsArgument(String script) {
    int most = 128_000;
    return script.length() < most && ShellWords.quote(script).getBytes(UTF_8).length < most;
  }

  /// The line from which [#READER] runs the script.
  public static String lineOf(String script) {
    return "_lok0=" + ShellWords.quote(script).replace("\n", "'\"$_lokn\"'") + "\n";
  }

  /// Some wrappers, such as `docker exec` without `-i`, do not. One trial a run finds that out.
  public boolean passesStdin(Launch launch) throws IOException, InterruptedException {
    lock.lockInterruptibly();
    try {
      if (passesStdin == null) {
        // A terminal in between would echo the line, and with it the key, into the output.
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
