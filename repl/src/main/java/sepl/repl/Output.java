package sepl.repl;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import sepl.text.TextFiles;

/** A standard stream in UTF-8 that remembers why a write failed, which a {@link PrintStream} forgets. */
final class Output extends PrintStream {
    private static final class Sink extends FileOutputStream {
        volatile @Nullable String failure;

        Sink(FileDescriptor descriptor) {
            super(descriptor);
        }

        @Override
        public void write(byte[] bytes, int start, int length) throws IOException {
            try {
                super.write(bytes, start, length);
            } catch (IOException e) {
                failure = TextFiles.describe(e);
                throw e;
            }
        }
    }

    private final Sink sink;

    private Output(Sink sink) {
        super(new BufferedOutputStream(sink), true, StandardCharsets.UTF_8);
        this.sink = sink;
    }

    static Output to(FileDescriptor descriptor) {
        return new Output(new Sink(descriptor));
    }

    /** Writes what is waiting. Null if everything so far has been written. */
    @Nullable
    String failure() {
        flush();
        return sink.failure;
    }
}
