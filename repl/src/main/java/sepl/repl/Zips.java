package sepl.repl;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import sepl.repl.Intake.Place;
import sepl.text.Limits;
import sepl.text.TextFiles;

/**
 * Unpacks zips for {@link Intake}. Entries go to numbered files in one scratch folder, so that no name in a zip decides
 * where anything is written.
 */
final class Zips implements AutoCloseable {
    private static final int DEEPEST = 4;

    /** What a zip, with the zips in it, may still unpack. */
    private static final class Allowance {
        final String words;
        long bytes;
        long files;

        Allowance(long megabytes, long files) {
            this.words = megabytes + " MB or " + files + " files";
            this.bytes = megabytes << 20;
            this.files = files;
        }
    }

    /** An entry that has been dealt with: it has a file, a problem, or a reason to be left out. */
    private record Unpacked(
            Place place,
            @Nullable Path file,
            String problem,
            @Nullable String litter) {}

    private final Path parent;
    private final Thread onExit = new Thread(this::clearUp);

    /** One for each zip that is open, so that one student's zip cannot use up what the class has. */
    private final List<Allowance> allowances = new ArrayList<>();

    private volatile @Nullable Path scratch;
    private int count;

    /** The scratch folder is made in this one when it is first needed. */
    Zips(Path parent) {
        this.parent = parent;
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    boolean isScratch(Path file) {
        Path folder = scratch;
        return folder != null && String.valueOf(folder.getFileName()).equals(String.valueOf(file.getFileName()));
    }

    /** Hands each entry to the intake. Gives the reason if the zip as a whole cannot be read, and otherwise nothing. */
    String unpack(Place place, Path file, Intake intake) throws IOException {
        if (allowances.size() == DEEPEST) {
            return "it is a zip inside " + DEEPEST + " others, which is past the limit";
        }
        ZipFile zip;
        try {
            zip = open(file);
        } catch (IOException | IllegalArgumentException e) {
            return String.valueOf(e.getMessage()).contains("encrypted")
                    ? "it is a zip with a password"
                    : "it is a zip that is damaged, or packed in a way that sepl cannot read";
        }
        allowances.add(allowances.isEmpty() ? new Allowance(4096, 100_000) : new Allowance(512, 5000));
        try (zip) {
            String problem = charge(zip);
            if (!problem.isEmpty()) {
                return problem;
            }
            List<Unpacked> entries = entries(place, zip);
            for (Unpacked entry : entries) {
                if (entry.litter != null) {
                    intake.leaveOut(entry.place, entry.litter);
                } else if (entry.file == null) {
                    intake.refuse(entry.place, entry.problem);
                } else {
                    intake.add(entry.place, entry.file);
                }
            }
            return entries.stream().allMatch(entry -> entry.litter != null) ? "it is a zip with nothing to mark" : "";
        } finally {
            allowances.remove(allowances.size() - 1);
        }
    }

    /** macOS writes names in UTF-8 without saying so, and Windows writes them in the code page of DOS. */
    private static ZipFile open(Path file) throws IOException {
        try {
            return new ZipFile(file.toFile(), StandardCharsets.UTF_8);
        } catch (ZipException | IllegalArgumentException e) {
            return new ZipFile(file.toFile(), Charset.forName("IBM437"));
        }
    }

    /** The sizes that the zip declares are charged at once, and {@link #copy} holds each entry to its own. */
    private String charge(ZipFile zip) {
        long bytes = zip.stream()
                .mapToLong(ZipEntry::getSize)
                .filter(size -> size > 0 && size <= Limits.FILE_BYTES)
                .sum();
        for (int i = allowances.size() - 1; i >= 0; i--) {
            if (bytes > allowances.get(i).bytes || zip.size() > allowances.get(i).files) {
                return "unpacking it would pass the limit of " + allowances.get(i).words + "; unpack it yourself";
            }
        }
        for (Allowance allowance : allowances) {
            allowance.bytes -= bytes;
            allowance.files -= zip.size();
        }
        return "";
    }

    /** In the order of their names. A folder of litter stands once, for all that is in it. */
    private List<Unpacked> entries(Place zipPlace, ZipFile zip) throws IOException {
        List<Unpacked> entries = new ArrayList<>();
        Set<String> litterSeen = new HashSet<>();
        // Each entry is read as it is listed, since a later look-up could not tell two of one name apart.
        for (Enumeration<? extends ZipEntry> all = zip.entries(); all.hasMoreElements(); ) {
            ZipEntry entry = all.nextElement();
            if (entry.isDirectory() || entry.getName().endsWith("\\")) {
                continue;
            }
            Place place = zipPlace;
            String litter = null;
            for (String part : entry.getName().split("[/\\\\]", 64)) {
                if (litter == null && !part.isEmpty() && !part.equals(".")) {
                    place = place.enter(part, place.equals(zipPlace));
                    litter = part.equals("..") ? null : Intake.litter(part);
                }
            }
            if (litter == null) {
                entries.add(copy(place, zip, entry));
            } else if (litterSeen.add(place.name())) {
                entries.add(new Unpacked(place, null, "", litter));
            }
        }
        entries.sort(Comparator.comparing(entry -> entry.place.name()));
        return entries;
    }

    private Unpacked copy(Place place, ZipFile zip, ZipEntry entry) throws IOException {
        if (entry.getSize() > Limits.FILE_BYTES) {
            return new Unpacked(place, null, "it is past the limit of 256 MB for a file", null);
        }
        CRC32 check = new CRC32();
        long left = entry.getSize();
        Path file;
        try {
            file = newFile();
            try (OutputStream out = Files.newOutputStream(file);
                    InputStream in = zip.getInputStream(entry)) {
                byte[] buffer = new byte[1 << 14];
                for (int read = read(in, buffer); read > 0 && left >= read; read = read(in, buffer)) {
                    out.write(buffer, 0, read);
                    check.update(buffer, 0, read);
                    left -= read;
                }
            }
        } catch (IOException e) {
            throw new IOException("cannot write to " + parent + ": " + TextFiles.describe(e), e);
        }
        return left == 0 && check.getValue() == entry.getCrc()
                ? new Unpacked(place, file, "", null)
                : new Unpacked(place, null, "it is damaged in its zip", null);
    }

    /** A damaged entry ends early, which the checksum then shows. Only a failure to write stops the run. */
    private static int read(InputStream in, byte[] buffer) {
        try {
            return in.read(buffer);
        } catch (IOException e) {
            return -1;
        }
    }

    private Path newFile() throws IOException {
        Path folder = scratch;
        if (folder == null) {
            folder = Files.createTempDirectory(Files.createDirectories(parent), ".unpacked");
            scratch = folder;
        }
        return folder.resolve("entry-" + ++count + ".unpacked");
    }

    private void clearUp() {
        Path folder = scratch;
        if (folder != null) {
            Scratch.delete(folder);
        }
    }

    @Override
    public void close() {
        clearUp();
        Runtime.getRuntime().removeShutdownHook(onExit);
    }
}
