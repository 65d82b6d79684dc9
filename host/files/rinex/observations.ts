// RINEX observation files of versions 2 to 4, plain or compact, one or several in a row.
import type { DecoderSink } from "../../model/decoder.js";
import { LineDecoder } from "../line-decoder.js";
import { CompactEpochs } from "./compact-epochs.js";
import { EpochBuilder } from "./epoch-builder.js";
import type { EpochReader, RecordContext } from "./epoch-reader.js";
import { checkHeaderLength, END_LABEL, readHeaderLine } from "./header.js";
import { ObservationHeader } from "./observation-header.js";
import { Rinex2Epochs, Rinex3Epochs } from "./plain-epochs.js";

export class ObservationDecoder extends LineDecoder {
  private header: ObservationHeader;
  private headerLines = 0;
  private builder?: EpochBuilder;
  /** Absent while a header is being read. */
  private epochs: EpochReader | undefined = undefined;

  constructor(private readonly sink: DecoderSink) {
    super((notice) => sink.onNotice(notice));
    this.header = new ObservationHeader(sink);
  }

  override explainNoEpochs(): string | undefined {
    if (!this.builder) return `the file ends before "${END_LABEL}"; get it again`;
    if (this.builder.delivered > 0) return undefined;
    if (this.builder.begun === 0) return "the file has a header but no readable epoch; check the program that wrote it";
    return "its epochs hold no code measurement of a known system; convert the data again with codes and phases";
  }

  protected readLine(bytes: Buffer, start: number, end: number): void {
    if (this.epochs) this.epochs.readLine(bytes, start, end, this.isUnterminated);
    else this.readHeader(bytes, start, end);
  }

  protected override loseLine(): void {
    this.epochs?.lose();
  }

  protected override finish(): void {
    if (this.epochs) this.epochs.finish();
    else this.damage("the file is cut short in its header");
  }

  private readHeader(bytes: Buffer, start: number, end: number): void {
    checkHeaderLength(++this.headerLines);
    const line = readHeaderLine(bytes, start, end);
    this.header.read(line);
    if (line.label !== END_LABEL) return;
    this.header.apply();
    this.epochs = this.createReader();
  }

  private createReader(): EpochReader {
    const header = this.header;
    this.builder = new EpochBuilder(this.sink, header);
    const context: RecordContext = {
      header,
      builder: this.builder,
      damage: (cause) => this.damage(cause),
      restart: (bytes, start, end) => {
        this.header = new ObservationHeader(this.sink, header.marker);
        this.headerLines = 0;
        this.epochs = undefined;
        this.readHeader(bytes, start, end);
      },
    };
    if (header.isCompact) return new CompactEpochs(context);
    return header.version < 3 ? new Rinex2Epochs(context) : new Rinex3Epochs(context);
  }
}
