package dev.lok.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jline.terminal.Attributes;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.ffm.FfmTerminalProvider;
import org.jline.terminal.spi.SystemStream;
import org.jline.utils.InfoCmp;
import org.jline.utils.NonBlockingReader;

/// Reads keys from the process's own terminal, through JLine.
public final class JLineKeyboard implements Keyboard {
  /// JLine would log to stderr. This field keeps the logger, and so its level, from being
  /// collected.
  private static final Logger LOG = Logger.getLogger("org.jline");

  private final Terminal terminal;

  private JLineKeyboard(Terminal terminal) {
    this.terminal = terminal;
  }

  /// Opens the terminal on stdin and stderr. Returns empty if JLine cannot drive it.
  public static Optional<Keyboard> open(String type) {
    LOG.setLevel(Level.OFF);
    try {
      // TerminalBuilder is bypassed because it sends queries to the terminal, and falls back to
      // native libraries that the jar leaves out. JLine gets no signals, so lok's handling stays.
      return open(
          new FfmTerminalProvider()
              .sysTerminal(
                  "lok",
                  type,
                  /* ansiPassThrough= */ false,
                  UTF_8,
                  UTF_8,
                  UTF_8,
                  /* nativeSignals= */ false,
                  Terminal.SignalHandler.SIG_IGN,
                  /* paused= */ false,
                  SystemStream.Error));
    } catch (CancellationException e) {
      throw e;
    } catch (IOException | RuntimeException | LinkageError e) {
      return Optional.empty();
    }
  }

  static Optional<Keyboard> open(Terminal terminal) {
    var keyboard = new JLineKeyboard(terminal);
    boolean isReady = false;
    try {
      if (understandsAnsi(terminal)) {
        enterRawMode(terminal);
        keyboard.discardTypedAhead();
        isReady = true;
      }
    } finally {
      if (!isReady) {
        keyboard.close();
      }
    }
    return isReady ? Optional.of(keyboard) : Optional.empty();
  }

  @Override
  public OptionalInt read(Duration timeout) {
    try {
      int next = terminal.reader().read(timeout.toMillis());
      if (next != NonBlockingReader.EOF) {
        return next == NonBlockingReader.READ_EXPIRED ? OptionalInt.empty() : OptionalInt.of(next);
      }
    } catch (InterruptedIOException e) {
      Thread.currentThread().interrupt();
    } catch (IOException | IllegalStateException e) {
      // The terminal has hung up, or JLine's shutdown hook has closed it after a signal.
    }
    throw new CancellationException();
  }

  @Override
  public void close() {
    try {
      terminal.close();
    } catch (IOException | RuntimeException e) {
      // A terminal that has hung up has no settings left to restore.
    }
  }

  private static boolean understandsAnsi(Terminal terminal) {
    String move = terminal.getStringCapability(InfoCmp.Capability.cursor_address);
    return move != null && move.startsWith("\\E[");
  }

  /// Ctrl-C stays a signal, as at lok's other questions. Ctrl-Z and Ctrl-\ are turned off, because
  /// they would leave the shell or a thread dump on the picker's screen.
  private static void enterRawMode(Terminal terminal) {
    var _ = terminal.enterRawMode();
    Attributes settings = terminal.getAttributes();
    settings.setLocalFlag(Attributes.LocalFlag.ISIG, true);
    settings.setControlChar(Attributes.ControlChar.VSUSP, 0);
    settings.setControlChar(Attributes.ControlChar.VQUIT, 0);
    terminal.setAttributes(settings);
  }

  /// An Enter that was pressed during a slow fetch must not choose an item that nobody has seen.
  private void discardTypedAhead() {
    OptionalInt typed;
    do {
      typed = read(Duration.ofMillis(20));
    } while (typed.isPresent());
  }
}
