// RINEX observation files of versions 2 to 4, plain or compact, one or several in a row.
import type { DecoderSink } from "../../model/decoder.js";
import { LineDecoder } from "../line-decoder.js";
import { CompactEpochs } from "./compact-epochs.js";
import type { EpochContext, EpochReader } from "./epoch-reader.js";
import { checkHeaderLength, END_LABEL, readHeaderLine } from "./header.js";
import { ObservationHeader } from "./observation-header.js";
import { PlainEpochs } from "./plain-epochs.js";

export class ObservationDecoder extends LineDecoder {
  private header: ObservationHeader;
  private headerLines = 0;
  /** Absent while a header is being read. */
  private epochs: EpochReader | undefined;

  constructor(private readonly sink: DecoderSink) {
    super((notice) => sink.onNotice(notice));
    this.header = new ObservationHeader(sink, this.core);
  }

  override explainNoEpochs(): string | undefined {
    if (!this.epochs) return `the file ends before "${END_LABEL}"; get it again`;
    if (this.epochs.delivered > 0) return undefined;
    if (this.epochs.begun === 0) return "the file has a header but no readable epoch; check the program that wrote it";
    return "its epochs hold no code measurement of a known system; convert the data again with codes and phases";
  }

  protected readLine(_bytes: Buffer, start: number, end: number): void {
    if (this.epochs) this.epochs.readLine(start, end, this.isUnterminated);
    else this.readHeader(start, end);
  }

  protected override readRun(start: number, limit: number): number {
    return this.epochs?.readRun(start, limit) ?? start;
  }

  protected override loseLine(): void {
    this.epochs?.lose();
  }

  protected override finish(): void {
    if (this.epochs) this.epochs.finish();
    else this.damage("the file is cut short in its header");
    this.header.close();
  }

  private readHeader(start: number, end: number): void {
    checkHeaderLength(++this.headerLines);
    const line = readHeaderLine(this.core.bytes, start, end);
    this.header.read(line);
    if (line.label !== END_LABEL) return;
    this.header.apply();
    this.epochs = this.createReader();
  }

  private createReader(): EpochReader {
    const { core, header, sink } = this;
    const context: EpochContext = {
      core,
      header,
      sink,
      damage: (cause) => this.damage(cause),
      restart: (start, end) => {
        header.close();
        this.header = new ObservationHeader(sink, core, header.station.marker);
        this.headerLines = 0;
        this.epochs = undefined;
        this.readHeader(start, end);
      },
    };
    return header.isCompact ? new CompactEpochs(context) : new PlainEpochs(context);
  }
}
