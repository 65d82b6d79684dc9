export class ThirdSignal {
  levelTec: f64 = NaN;
}
