export class ArcCalibration {
  offsetTec: f64 = NaN;
  sigmaTec: f64 = NaN;
  published: bool = false;
  addCode(_phaseLessCodeTec: f64, _weight: f64): void {}
}
