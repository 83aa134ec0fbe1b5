package org.rivalsim.dist;

import java.io.StringWriter;
import java.util.concurrent.CompletableFuture;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A run with an admin port, which goes on in the background until it is stopped. */
final class LiveRival implements AutoCloseable {
  private static final Pattern ADDRESS =
      Pattern.compile("http://127\\.0\\.0\\.1:(\\d+)/#token=(\\p{XDigit}+)(?=\\s)");

  private final CompletableFuture<Rival> ending;
  private final MatchResult address;

  LiveRival(String line, Object... more) {
    var printed = new CompletableFuture<MatchResult>();
    var err =
        new StringWriter() {
          @Override
          public void flush() {
            ADDRESS.matcher(toString()).results().findFirst().ifPresent(printed::complete);
          }
        };
    ending =
        CompletableFuture.supplyAsync(
                () -> Rival.run(err, line.replaceFirst(" ", " --admin-port 0 --json "), more),
                task -> new Thread(task).start())
            .whenComplete(
                (run, problem) ->
                    printed.completeExceptionally(new AssertionError("ended: " + err, problem)));
    address = printed.join();
  }

  String url() {
    return address.group();
  }

  int port() {
    return Integer.parseInt(address.group(1));
  }

  String token() {
    return address.group(2);
  }

  Rival admin(String line, Object... more) {
    return Rival.run("admin --json --port " + port() + " " + line, more);
  }

  Rival await() {
    return ending.join();
  }

  @Override
  public void close() {
    if (!ending.isDone()) {
      admin("stop");
    }
    await();
  }
}
