import { Component, type ReactNode } from 'react';
import { messageOf } from '../../problem/errors.ts';

/** Keeps a fault in one part of the page from taking the rest, and the user's work, with it. */
export class Boundary extends Component<{ children: ReactNode }, { fault?: string }> {
  override state: { fault?: string } = {};

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.fault === undefined) return this.props.children;
    return (
      <p className="empty" role="alert">
        This part of the page failed: {this.state.fault}
        <button onClick={() => this.setState({ fault: undefined })}>Try again</button>
      </p>
    );
  }
}
