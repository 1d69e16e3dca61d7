package dev.lok.http;

import java.io.IOException;

/// A proxy will not pass the request on, and asking again would not change that.
public final class ProxyRefusedException extends IOException {
  private final int status;

  ProxyRefusedException(int status) {
    super(
        (status == 407
                ? "the proxy wants another user name or password"
                : "the proxy refuses to connect")
            + " (HTTP "
            + status
            + ")");
    this.status = status;
  }

  public boolean isAboutPassword() {
    return status == 407;
  }
}
