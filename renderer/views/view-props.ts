import type {
  CaseView,
  FlowChoices,
  FlutterReport,
  MotionDetail,
  RunView,
  WheelView,
} from '../../main/api/types.ts';
import { casePath } from '../state/store.ts';
import { useRemote } from '../state/use-remote.ts';
import type { Cursor } from './cursor.ts';

/** What every view of a run is given. */
export interface ViewProps {
  readonly item: CaseView;
  readonly run: RunView;
  readonly flutter?: FlutterReport;
  readonly flow?: FlowChoices;
  readonly wheel?: WheelView;
  readonly cursor: Cursor;
}

export function useMotionDetail({ item, cursor }: ViewProps): MotionDetail | undefined {
  return useRemote<MotionDetail>(
    `${casePath(item.id)}/result/motions/${cursor.motion.id}`,
    item.result?.stamp,
  ).data;
}
