import { Component, type ReactNode } from 'react';

/** Keeps a fault in one view from blanking the window. */
export class Guard extends Component<{ children: ReactNode }, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError(error: Error) {
    return { message: error.message };
  }

  override render() {
    if (this.state.message === undefined) return this.props.children;
    return (
      <p className="empty" role="alert">
        This view could not be drawn ({this.state.message}). The project is unharmed.
      </p>
    );
  }
}
