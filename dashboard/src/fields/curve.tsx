import { type ReactNode, useMemo } from 'react';
import type { Field } from '../../../services/model/problem.ts';
import { curveChart } from '../../../services/pictures/field-figure.ts';
import type { View } from '../../../services/pictures/view.ts';
import { ChartView } from '../charts/chart-view.tsx';

interface CurveProps {
  /** Of the axis. */
  name: string;
  field: Field;
  view: View;
  height: number;
}

export function Curve({ name, field, view, height }: CurveProps): ReactNode {
  return <ChartView chart={useMemo(() => curveChart(name, field, view), [name, field, view])} height={height} />;
}
